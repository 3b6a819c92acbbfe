namespace Rowan.Cli.Tests.Samples;

/// <summary>Schemas with every awkward feature of the well-known sample databases. Each table and view has a row, and each foreign key a value.</summary>
public sealed class SampleSchemaTests
{
    /// <summary>Reads every class, follows every navigation, and writes every row back. It returns what went wrong.</summary>
    private const string Tour = """
        var faults = new System.Collections.Generic.List<string>();
        Action<RowanDatabase, Action<string>> any = Visit<Tool>;
        foreach (var type in typeof(Schema).Assembly.GetExportedTypes().Where(t => t is { IsClass: true, IsAbstract: false, IsNested: false }))
        {
            any.Method.GetGenericMethodDefinition().MakeGenericMethod(type).CreateDelegate<Action<RowanDatabase, Action<string>>>()(db, faults.Add);
        }

        return string.Join('\n', faults);

        static void Visit<T>(RowanDatabase db, Action<string> report) where T : class
        {
            var step = "read";
            try
            {
                var row = db.Set<T>().ToList()[0];
                foreach (var member in typeof(T).GetProperties())
                {
                    var target = member.PropertyType.GenericTypeArguments.FirstOrDefault() ?? member.PropertyType;
                    if (!target.IsClass || target.Assembly != typeof(T).Assembly) continue;
                    step = member.Name;
                    var x = System.Linq.Expressions.Expression.Parameter(typeof(T));
                    var path = System.Linq.Expressions.Expression.Lambda<Func<T, object>>(System.Linq.Expressions.Expression.Property(x, member), x);
                    var loaded = db.Set<T>().Include(path).ToList()[0];
                    if (member.GetValue(loaded) is null or System.Collections.ICollection { Count: 0 }) report($"{typeof(T).Name}.{step} is empty");
                }

                step = "write";
                if (db.Model.Entities.Single(e => e.ClrType == typeof(T)) is { Key.Count: > 0, IsReadOnly: false }) db.Reload(db.Update(row));
            }
            catch (Exception error)
            {
                report($"{typeof(T).Name}, {step}: {error.Message}");
            }
        }
        """;

    [Theory, Engines]
    public async Task Every_class_reads_follows_its_navigations_and_writes(Engine engine)
    {
        await using var bench = await Create(engine);

        Assert.Equal(engine.Pick<string[]>([], ["people.address.place", "tool.fulltext"]), bench.Scaffold().WarnedOf);
        Assert.Equal("", bench.Run(Tour));
    }

    [Fact]
    public async Task New_rows_on_PostgreSQL_get_their_keys_and_defaults()
    {
        await using var bench = await Create(Engine.PostgreSql);

        bench.Scaffold();

        Assert.Equal("2|3|APlus|True|True|2|12.5|2|2|4", bench.Run("""
            using var work = db.BeginWork();
            var tool = new Tool { Title = "Axe", Brand = new() { Name = "Ash" }, Aliases = ["hatchet"], Hires = [new() { Began = DateTime.UtcNow }] };
            var person = new Person { Party = new(), Persontype = "SC", Firstname = "Bo", Resume = "<cv/>", Emailaddresses = [new() { EmailaddressValue = "b@x" }] };
            var order = new Orderheader { Billtoaddress = new() { City = "Rye" }, Subtotal = 10, Orderdetails = [new() { Offerid = 1, Toolid = 1 }] };
            work.Add(tool);
            work.Add(person);
            work.Add(order);
            work.SaveChanges();
            db.BulkInsert([new Fee { StaffId = 1, Amount = 1, Paid = new(2007, 1, 2) }, new Fee { StaffId = 1, Amount = 1, Paid = new(2009, 1, 2) }]);
            return Show(tool.ToolId, db.Insert(new Party()).Partyid, db.Find<Tool>(2)!.Grade, tool.LastUpdate.Year > 2000, tool.Added.Year > 2000,
                person.Emailaddresses[0].Emailaddressid, (double?)order.Total, tool.Hires[0].HireId, db.Set<FeeP200701>().Count(), db.Fees.Count());
            """));
    }

    [Fact]
    public async Task New_rows_on_SQLite_show_in_typed_views_over_views()
    {
        await using var bench = await Create(Engine.Sqlite);

        bench.Scaffold();

        Assert.Equal("10249|10|Axe by Oak|Customers", bench.Run("""
            using var work = db.BeginWork();
            var order = new Order { CustomerId = "Val2 ", OrderDetails = [new() { Tool = new() { Title = "Axe", BrandId = 1 }, UnitPrice = 5, Quantity = 2, Discount = 0 }] };
            work.Add(order);
            work.SaveChanges();
            string? relationship = db.CustomersAndBrands.Single(c => c.CompanyName == "Ann").Relationship;
            return Show(order.OrderId, (int?)db.Set<SalesFor1997>().Single(s => s.Subtotal < 11).Subtotal, db.ToolLists.Single(t => t.Notes!.Length > 0).Name, relationship);
            """));
    }

    [Theory, Engines]
    public async Task Plain_classes_find_their_tables_and_keys(Engine engine)
    {
        await using var bench = await Create(engine);
        await using var db = bench.Store.Open(o => o.InferModelFromSchema());

        var tool = db.Set<Tool>().Include(t => t.ToolUses).ThenInclude(link => link.Use).Single(t => t.Brand.Name == "Oak" && t.OriginalBrand!.Id == 1);
        var added = db.Insert(new Tool { Title = "Axe", Brand = db.Set<Brand>().Single(), LastUpdate = DateTime.Now });

        Assert.Equal((1, 1, 2), (tool.Id, tool.ToolUses.Single().Use.Id, added.Id));
        Assert.Equal(1, db.Set<Staff>().Select(s => s.Store.ManagerStaff.Store.Id).Single());
        Assert.Equal([1, 2], db.Set<ToolList>().Select(t => t.Tid).Order());
    }

    private static Task<Workbench> Create(Engine engine) =>
        Workbench.Create(engine, File.ReadAllText(Path.Combine(Checkout.Root, "tests/Rowan.Cli.Tests/Samples", $"hire.{engine.Pick("sqlite", "postgresql")}.sql")));

    private sealed class Tool
    {
        public int Id { get; set; }
        public required string Title { get; set; }
        public DateTime LastUpdate { get; set; }
        public required Brand Brand { get; set; }
        public Brand? OriginalBrand { get; set; }
        public List<ToolUse> ToolUses { get; set; } = [];
    }

    private sealed record Brand(int Id, string Name);

    private sealed record Use(int Id);

    private sealed record ToolUse(int ToolId, int UseId, Use Use);

    private sealed record Staff(int Id, Store Store);

    private sealed record Store(int Id, Staff ManagerStaff);

    private sealed record ToolList(int Tid);
}
