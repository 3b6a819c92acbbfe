namespace Rowan.Tests.Core.Mapping;

public sealed class RelationshipTests
{
    [Fact]
    public void A_reference_and_a_collection_share_the_key_named_after_the_reference()
    {
        var model = Models.Build();
        var (team, player) = (model.Entity<Team>(), model.Entity<Player>());

        Assert.Equal("player.club_id > team.id", player.Follows("Club"));
        Assert.Same(player.Navigation("Club"), team.Navigation("Players").Inverse);
        Assert.Single(player.ForeignKeys);
    }

    [Fact]
    public void A_collection_with_no_reference_back_follows_the_key_named_after_its_class() =>
        Assert.Equal("leaf.tree_id > tree.tree_id", Models.Of<Tree>().Follows("Leaves"));

    [Fact]
    public void A_class_can_refer_to_itself()
    {
        Assert.Equal("node.parent_id > node.node_id", Models.Of<Node>().Follows("Children"));
        Assert.Equal("node.mentor_id > node.node_id", Models.Of<Node>(m => m.Entity<Node>().HasOne(n => n.Parent).WithMany(n => n.Children).HasForeignKey(n => n.MentorId)).Follows("Children"));
    }

    [Fact]
    public void One_to_one_finds_the_side_that_holds_the_key_however_it_is_configured()
    {
        Action<ModelBuilder>[] ways =
        [
            _ => { },
            m => m.Entity<Person>().HasOne(p => p.Passport).WithOne(p => p.Holder),
            m => m.Entity<Passport>().HasOne(p => p.Holder).WithOne(p => p.Passport).HasForeignKey(p => p.HolderId),
            m => m.Entity<Person>().HasOne(p => p.Passport).WithOne(p => p.Holder).HasForeignKey<Passport>(p => p.HolderId),
        ];

        Assert.All(ways, map =>
        {
            var person = Models.Of<Person>(map);
            Assert.Equal("passport.holder_id > person.id", person.Follows("Passport"));
            Assert.False(person.Navigation("Passport").IsOnDependent);
            Assert.Equal("Holder", person.Navigation("Passport").Inverse!.Member.Name);
        });
    }

    [Fact]
    public void A_composite_key_is_paired_in_the_order_given_or_by_name()
    {
        Assert.Equal("parcel.region slot_number > slot.region number", Models.Of<Parcel>(Key).Follows("Slot"));
        Assert.Equal("parcel.slot_number region > slot.number region", Models.Of<Parcel>(m =>
        {
            Key(m);
            m.Entity<Parcel>().HasOne(p => p.Slot).WithMany().HasForeignKey(p => new { p.SlotNumber, p.Region }).HasPrincipalKey(s => new { s.Number, s.Region });
        }).Follows("Slot"));

        static void Key(ModelBuilder m) => m.Entity<Slot>().HasKey(s => new { s.Region, s.Number });
    }

    [Fact]
    public void A_lazy_reference_with_no_key_member_holds_its_own_column()
    {
        Assert.Equal("id team_id", Models.Of<Fan>().Columns.Names());
        Assert.Equal("fan.supports > team.id", Models.Of<Fan>(m => m.Entity<Fan>().HasOne(f => f.Team).WithMany().HasForeignKeyColumn("supports")).Follows("Team"));
    }

    [Fact]
    public void A_relationship_given_from_both_sides_is_one_key()
    {
        var player = Models.Of<Player>(m =>
        {
            m.Entity<Team>().HasMany(t => t.Players).WithOne(p => p.Club);
            m.Entity<Player>().HasOne(p => p.Club).WithMany(t => t.Players).HasForeignKey(p => p.Id);
        });

        Assert.Equal("id", Assert.Single(player.ForeignKeys).Columns.Names());
    }

    [Fact]
    public void A_relationship_needs_no_navigation() =>
        Assert.Equal("tree", Assert.Single(Models.Of<Leaf>(m => m.Entity<Leaf>().HasOne<Tree>().WithMany(t => t.Leaves).HasForeignKey(l => l.TreeId)).ForeignKeys).Principal.Table);

    [Fact]
    public void A_derived_class_keeps_the_collections_of_its_base() =>
        Assert.Equal("player.club_id > team.id", Models.Of<NationalTeam>(m => m.Entity<Team>().ToTable("team")).Follows("Players"));

    [Fact]
    public void Many_to_many_finds_both_keys_of_its_link_and_makes_them_its_key()
    {
        var model = Models.Build(m => m.Entity<Post>().HasMany(p => p.Tags).WithMany(t => t.Posts).Through<PostTag>());

        Assert.Equal("post_tag.post_id > post.id", model.Entity<Post>().Follows("Tags"));
        Assert.Equal("post_tag.tag_id > tag.id", model.Entity<Tag>().Follows("Posts"));
        Assert.Equal("post_id tag_id", model.Entity<PostTag>().Key.Names());
    }

    [Fact]
    public void A_collection_that_could_follow_two_keys_is_refused_until_one_is_named()
    {
        Models.Refused<Airport>(null, "Airport.Flights", "Flight.FromId", "Flight.ToId", "HasForeignKey");
        Assert.Equal("flight.to_id > airport.id", Models.Of<Airport>(m => m.Entity<Flight>().HasOne(f => f.To).WithMany(a => a.Flights)).Follows("Flights"));
        Assert.Equal("flight.from_id > airport.id", Models.Of<Airport>(m => m.Entity<Flight>().HasOne(f => f.To).WithMany()).Follows("Flights"));
    }

    [Fact]
    public void Wrong_relationships_name_the_member_and_the_way_out()
    {
        Models.Refused<Post>(null, "Post.Tags", "Through");
        Models.Refused<Post>(m => m.Entity<Post>().HasMany(p => p.Tags).WithMany(t => t.Posts), "Post.Tags", "Through");
        Models.Refused<Contact>(null, "Contact.Email", "Coerce");
        Models.Refused<Basket>(null, "Basket.Leaves", "'BasketId'", "HasForeignKey");
        Models.Refused<Parcel>(m => m.Entity<Parcel>().HasOne(p => p.Slot).WithMany().HasForeignKey(p => p.Region).HasPrincipalKey(s => s.Number), "Parcel.Region", "Slot.Number", "same type");
        Models.Refused<Player>(m => m.Entity<Player>().HasOne(p => p.Club).WithMany().HasForeignKey(p => new { p.Id, p.ClubId }), "Player.Id + Player.ClubId", "number of columns");
        Models.Refused<Player>(m => m.Entity<Player>().HasOne(p => p.Club).WithMany().HasForeignKey<Team>(t => t.Id), "Team", "wrong side");
    }

    private record Team(int Id, List<Player> Players);

    private sealed record NationalTeam(int Id, List<Player> Players) : Team(Id, Players);

    private sealed record Player(int Id, int ClubId, Team Club);

    private sealed record Fan(int Id, Ref<Team> Team);

    private sealed record Tree(int TreeId, ICollection<Leaf> Leaves);

    private sealed record Leaf(int Id, long TreeId);

    private sealed record Basket(int Id, Leaf[] Leaves);

    private sealed record Node(int NodeId, int? ParentId, int? MentorId, Node? Parent, HashSet<Node> Children);

    private sealed record Person(int Id, Passport? Passport);

    private sealed record Passport(int Id, int HolderId, Person Holder);

    private sealed record Slot(string Region, int Number);

    private sealed record Parcel(int Id, string Region, int SlotNumber, Slot Slot);

    private sealed record Post(int Id, List<Tag> Tags);

    private sealed record Tag(int Id, Many<Post> Posts);

    private sealed record PostTag(int PostId, int TagId);

    private sealed record Airport(int Id, List<Flight> Flights);

    private sealed record Flight(int Id, int FromId, int ToId, Airport From, Airport To);

    private sealed record Email(string Value);

    private sealed record Contact(int Id, Email Email);
}
