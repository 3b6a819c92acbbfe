using System.Globalization;

namespace Rowan.Tests.Core.Mapping;

public sealed class ConventionTests
{
    [Fact]
    public void Names_are_snake_case_in_any_culture()
    {
        CultureInfo.CurrentCulture = new("tr-TR");
        var line = Models.Of<InvoiceLine>();

        Assert.Equal("invoice_line", line.Table);
        Assert.Equal("invoice_line_id unit_price isbn html_title address2", line.Columns.Names());
        Assert.Equal("invoice_line_id", line.Key.Names());
    }

    [Fact]
    public void Names_can_stay_as_they_are() =>
        Assert.Equal("InvoiceLineID UnitPrice ISBN HTMLTitle Address2", Models.Of<InvoiceLine>(m => m.UseNaming(Naming.AsIs)).Columns.Names());

    [Fact]
    public void Nullability_comes_from_annotations_and_no_annotation_means_nullable()
    {
        Assert.Equal("isbn address2", Models.Of<InvoiceLine>().Columns.Where(c => c.IsNullable).Names());
        Assert.Equal("name", Models.Of<Oblivious>().Columns.Where(c => c.IsNullable).Names());
        Assert.DoesNotContain(Models.Of<Oblivious>(m => m.Entity<Oblivious>().Property(o => o.Name).IsRequired()).Columns, c => c.IsNullable);
    }

    [Fact]
    public void A_property_with_no_way_to_be_set_is_not_mapped_unless_it_is_named()
    {
        Assert.Equal("id created_by title", Models.Of<Article>().Columns.Names());
        Assert.Equal("id created_by title kind", Models.Of<Article>(m => m.Entity<Article>().Property(a => a.Kind)).Columns.Names());
        Models.Refused<Article>(m => m.Entity<Article>().Property(a => a.Shout), "Article.Shout", "no way to be set");
    }

    [Fact]
    public void A_base_class_is_configured_once_and_a_derived_class_has_the_last_word()
    {
        var model = Models.Build(m =>
        {
            m.Entity<Memo>().Property(d => d.CreatedBy).HasColumnName("writer");
            m.Entity<Stamped>().Property(s => s.CreatedBy).HasColumnName("creator").IgnoreWrite();
        });

        Assert.Equal("id creator title", model.Entity<Article>().Columns.Names());
        Assert.Equal("id writer", model.Entity<Memo>().Columns.Names());
        Assert.True(model.Entity<Memo>().Columns[1].IgnoreWrite);
        Assert.DoesNotContain(model.Entities, e => e.ClrType == typeof(Stamped));
    }

    [Fact]
    public void Table_schema_keys_and_ignored_members_can_be_read_back()
    {
        var line = Models.Of<InvoiceLine>(m => m.Entity<InvoiceLine>(e => e.ToTable("lines", "sales").HasKey(l => new { l.HTMLTitle, l.UnitPrice }).Ignore(l => l.ISBN).ReadOnly()));

        Assert.Equal(("sales", "lines", true), (line.Schema, line.Table, line.IsReadOnly));
        Assert.Equal("html_title unit_price", line.Key.Names());
        Assert.DoesNotContain("isbn", line.Columns.Names());
        Assert.Empty(Models.Of<Article>(m => m.Entity<Article>().HasNoKey()).Key);
    }

    [Fact]
    public void The_model_cannot_change_once_it_is_built()
    {
        EntityBuilder<Article>? kept = null;
        var model = Models.Build(m => kept = m.Entity<Article>());

        Assert.Throws<MappingException>(() => kept!.ToTable("other"));
        Assert.Equal("article", model.Entity<Article>().Table);
    }

    [Fact]
    public void Threads_that_meet_a_class_together_get_one_mapping()
    {
        var model = Models.Build();
        Assert.Single(Enumerable.Range(0, 64).AsParallel().Select(_ => model.Entity<Article>()).Distinct());
    }

    [Fact]
    public void A_class_that_cannot_be_mapped_leaves_the_model_as_it_was()
    {
        var model = Models.Build();

        Assert.Throws<MappingException>(model.Entity<Misnamed>);
        Assert.Equal([model.Entity<Memo>()], model.Entities);
    }

    [Fact]
    public void Wrong_mappings_name_the_class_the_member_and_the_way_out()
    {
        Models.Refused<Misnamed>(null, "Misnamed", "'titel'", "'Title'");
        Models.Refused<Stamped>(null, "Stamped", "abstract");
        Models.Refused<string>(null, "String");
        Models.Refused<Article>(m => m.Entity<Article>().HasKey(a => a.Title.Length), "a.Title.Length", "Article");
        Models.Refused<Article>(m => m.Entity<Article>().HasKey(a => new { a.Id, Again = a.Id }), "twice");
        Models.Refused<Article>(m => m.Entity<Article>().HasKey(a => a.Title).Ignore(a => a.Title), "HasKey", "Article.Title");
        Models.Refused<Article>(m => m.Entity<Article>().Property(a => a.Title).HasColumnName("id"), "Article.Id and Article.Title", "'id'");
        Models.Refused<Article>(m => m.Entity<Article>().Property(a => a.Id).IsRequired(false), "Article.Id", "cannot be null");
    }

    [Fact]
    public void A_function_is_known_by_its_method_or_by_a_call_of_it()
    {
        using var db = RowanDatabase.Create(o => o.UseSqlite("Data Source=:memory:").UseModel(m => m.HasFunction(() => Math.Cbrt(0), "cbrt", "maths")));

        Assert.Equal(new("cbrt", "maths"), db.Storage.Function(typeof(Math).GetMethod(nameof(Math.Cbrt))!));
        Assert.Null(db.Storage.Function(typeof(Math).GetMethod(nameof(Math.Sqrt))!));
        Assert.Throws<MappingException>(() => Models.Build(m => m.HasFunction(() => 1, "one")));
    }

    private sealed record InvoiceLine(int InvoiceLineID, decimal UnitPrice, string? ISBN, string HTMLTitle, int? Address2);

    private abstract class Stamped
    {
        public int Id { get; private set; }
        public string CreatedBy { get; set; } = "";
    }

    private sealed class Article : Stamped
    {
        public string Title { get; set; } = "";
        public string Kind { get; } = "article";
        public string Shout => Title.ToUpperInvariant();
        public IEnumerable<Memo> Drafts => Title == "" ? [] : [new()];
    }

    private sealed class Memo : Stamped;

    private sealed class Misnamed(string titel)
    {
        public string Title { get; } = titel;
    }

#nullable disable
    private sealed record Oblivious(int Id, string Name);
}
