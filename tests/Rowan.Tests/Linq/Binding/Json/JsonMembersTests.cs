using System.Text.Json;
using System.Text.Json.Serialization;

namespace Rowan.Tests.Linq.Binding.Json;

public sealed class JsonMembersTests
{
    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0);

    private static readonly Account[] Accounts =
    [
        new(1, new()
        {
            Theme = "dark", Size = 9, Beta = true, Budget = 12345678901234567890.12m, Ratio = 0.1 + 0.2, Level = Level.High, Rank = Level.Low, Seen = Noon,
            Key = Guid.AllBitsSet, Wait = -new TimeSpan(1, 2, 3, 4), Odd = "x", Home = new("Oslo", 150), Tags = ["a", "[1]"], Prices = [10, 9.5m],
            Fees = new() { ["0"] = 9.5m, ["a.\"b"] = 10 },
            Visits = [new("Rome", 1), new("Bern", 30)], Limits = new() { ["a.b"] = 1, ["$"] = 2, ["0"] = 3, ["q\"\\ü"] = 4 },
        }, [new("Kyiv", 5)]),
        new(2, new() { Theme = "light", Size = 10, Budget = 12345678901234567890.13m, Rank = Level.High, Seen = Noon.AddSeconds(0.5), Wait = TimeSpan.FromHours(3), Home = new("Bern", 30) }, []),
        new(3, new() { Theme = null, Size = -1, Tags = ["b"] }, null),
        new(4, null, [new("Oslo", 1), new("Rome", 2)]),
    ];

    public enum Level { Low, Medium, High }

    [Theory, Engines("jsonb", false), Engines("json", true), Engines("text", false)]
    public async Task Members_inside_a_document_are_filtered_ordered_and_projected(Engine engine, string column, bool web)
    {
        await using var store = await Create(engine, column, web ? new(JsonSerializerDefaults.Web) : null);
        await store.Db.InsertManyAsync(Accounts);
        var (theme, key) = ("dark", "q\"\\ü");

        Check(store, all => all);
        Check(store, all => all.Where(a => a.Prefs!.Theme == theme).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Theme != "dark").Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Theme == null).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Theme!.StartsWith("li") || a.Prefs.Odd == "x").Select(a => a.Prefs!.Theme!.ToUpper()));
        Check(store, all => all.Where(a => !a.Prefs!.Beta).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Budget > 12345678901234567890.12m).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Ratio > 0.3 && a.Prefs.Key == Guid.AllBitsSet && a.Prefs.Wait < TimeSpan.FromDays(-1)).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Seen > Noon && a.Prefs.Seen.Year == 2024).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Level == Level.High || a.Prefs.Rank > Level.Medium).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Home!.City == "Bern").Select(a => a.Prefs!.Home));
        Check(store, all => all.Where(a => a.Prefs!.Home == null).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs != null).OrderByDescending(a => a.Prefs!.Size).Select(a => new { a.Prefs!.Size, a.Prefs.Budget, a.Prefs.Wait, a.Prefs.Rank, a.Prefs.Tags }));
        Check(store, all => all.Where(a => a.Prefs != null).GroupBy(a => a.Prefs!.Beta).OrderBy(g => g.Key).Select(g => g.Sum(a => a.Prefs!.Size)));
        Check(store, all => all.Where(a => a.Prefs!.Limits.ContainsKey(key) && a.Prefs.Limits[key] == 4).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Limits.ContainsKey("q\"\\ü")).Where(a => a.Prefs!.Limits["a.b"] + a.Prefs.Limits["$"] == a.Prefs.Limits["0"]).Select(a => a.Id));
    }

    [Theory, Engines("jsonb"), Engines("text")]
    public async Task Lists_inside_a_document_are_sequences(Engine engine, string column)
    {
        await using var store = await Create(engine, column);
        await store.Db.InsertManyAsync(Accounts);

        Check(store, all => all.Where(a => a.Prefs!.Tags.Contains("[1]")).Select(a => a.Id));
        Check(store, all => all.Where(a => a.Prefs!.Tags.Any()).Select(a => a.Prefs!.Tags.Count));
        Check(store, all => all.Where(a => a.Prefs!.Tags.Count > 1 && a.Prefs.Tags[1] == "[1]").Select(a => a.Prefs!.Prices.Min()));
        Check(store, all => all.Where(a => a.Prefs!.Visits.Any(v => v.City == "Bern" && v.Zip > 4)).Select(a => a.Prefs!.Visits.Where(v => v.Zip < 4).ToList()));
        Check(store, all => all.Where(a => a.Trips != null).SelectMany(a => a.Trips!, (a, trip) => new { a.Id, trip.City }).OrderBy(x => x.City));
        Check(store, all => all.Where(a => a.Trips != null && a.Trips.Length == 2).Select(a => a.Trips!.Sum(trip => trip.Zip)));
        Assert.Equal([2], store.Db.Set<Account>().Where(a => a.Trips!.Length == 0).Select(a => a.Id));
    }

    [Theory, Engines("jsonb"), Engines("text")]
    public async Task A_dictionary_inside_a_document_is_a_sequence(Engine engine, string column)
    {
        await using var store = await Create(engine, column);
        await store.Db.InsertManyAsync(Accounts[..3]);
        void Same<T>(Func<IQueryable<Account>, IQueryable<T>> query) => Check(store, all => query(all.Where(a => a.Id < 4)));

        Same(all => all.Where(a => a.Prefs!.Fees.Count > 1).Select(a => a.Prefs!.Fees.Keys));
        Same(all => all.Where(a => a.Prefs!.Fees.Any(fee => fee.Key != "0" && fee.Value > 9)).Select(a => a.Prefs!.Fees.Values.Sum()));
        Same(all => all.Where(a => a.Prefs!.Fees.Keys.Contains("a.\"b") || a.Prefs.Fees.GetValueOrDefault("0") == 0).Select(a => a.Id));
        Same(all => all.OrderBy(a => a.Prefs!.Fees.GetValueOrDefault("0", a.Id)).Select(a => a.Id));
        Same(all => all.SelectMany(a => a.Prefs!.Fees).OrderBy(fee => fee.Value));
        Same(all => all.Select(a => a.Prefs!.Fees.Count(fee => fee.Key.IsNormalized())));
    }

    [Theory, Engines]
    public async Task A_member_that_an_older_document_lacks_has_its_initial_value(Engine engine)
    {
        await using var store = await Create(engine, "jsonb");
        await store.Execute("""insert into account (id, prefs) values (1, '{}'), (2, '{"Theme": null, "Size": 3}'), (3, null)""");
        var accounts = store.Db.Set<Account>();

        Assert.Equal([1], accounts.Where(a => a.Prefs!.Theme == "plain" && a.Prefs.Size == 12 && !a.Prefs.Beta && a.Prefs.Tags.Count == 0).Select(a => a.Id));
        Assert.Equal([2, 3], accounts.Where(a => a.Prefs!.Theme == null).OrderBy(a => a.Id).Select(a => a.Id));
    }

    [Theory, Engines]
    public async Task What_SQL_cannot_know_is_refused_in_a_filter_and_left_to_the_client_in_a_result(Engine engine)
    {
        await using var store = await Create(engine, "jsonb");
        await store.Db.InsertManyAsync(Accounts);
        var accounts = store.Db.Set<Account>();
        var oslo = new Place("Oslo", 150);

        Assert.Throws<QueryTranslationException>(() => accounts.Count(a => a.Prefs!.Doubled > 1));
        Assert.Throws<QueryTranslationException>(() => accounts.Count(a => a.Prefs!.Secret == "x"));
        Assert.Throws<QueryTranslationException>(() => accounts.Count(a => a.Prefs!.Quoted > 1));
        Assert.Throws<QueryTranslationException>(() => accounts.Count(a => a.Prefs!.Home == oslo));
        Assert.Throws<QueryTranslationException>(() => accounts.Count(a => new[] { oslo }.Contains(a.Prefs!.Home)));
        Assert.Throws<QueryTranslationException>(() => accounts.OrderBy(a => a.Prefs).ToList());
        Assert.Equal(18, accounts.Where(a => a.Id == 1).Select(a => a.Prefs!.Doubled).Single());
    }

    [Theory, Engines]
    public async Task A_unit_of_work_sees_a_change_inside_a_document(Engine engine)
    {
        await using var store = await Create(engine, "jsonb");
        await store.Db.InsertManyAsync(Accounts);
        await using var work = store.Db.BeginWork();
        var account = work.Set<Account>().Single(a => a.Id == 2);
        Assert.False(work.IsDirty(account));

        account.Prefs!.Tags.Add("new");
        await work.SaveChangesAsync();

        Assert.Equal([2], store.Db.Set<Account>().Where(a => a.Prefs!.Tags.Contains("new")).Select(a => a.Id));
    }

    private static Task<TestDatabase> Create(Engine engine, string column, JsonSerializerOptions? options = null) => TestDatabase.Create(
        engine,
        $"create table account (id integer primary key, prefs {column}, trips {column});",
        o => o.UseModel(model =>
        {
            model.Entity<Account>().Property(a => a.Prefs).AsJson(options);
            model.Entity<Account>().Property(a => a.Trips).AsJson(options);
        }));

    private static void Check<T>(TestDatabase store, Func<IQueryable<Account>, IQueryable<T>> query) =>
        Assert.Equal(JsonSerializer.Serialize(query(MemoryQuery.Over(Accounts)).ToList()), JsonSerializer.Serialize(query(store.Db.Set<Account>().OrderBy(a => a.Id)).ToList()));

    public sealed record Account(int Id, Prefs? Prefs, Place[]? Trips);

    public sealed record Place(string City, int Zip);

    public sealed class Prefs
    {
        public string? Theme { get; set; } = "plain";
        public int Size { get; set; } = 12;
        public bool Beta { get; set; }
        public decimal Budget { get; set; }
        public double? Ratio { get; set; }
        public Level Level { get; set; }
        public DateTime Seen { get; set; }
        public Guid Key { get; set; }
        public TimeSpan Wait { get; set; }
        public Place? Home { get; set; }
        public List<string> Tags { get; set; } = [];
        public decimal[] Prices { get; set; } = [];
        public List<Place> Visits { get; set; } = [];
        public SortedDictionary<string, int> Limits { get; set; } = [];
        public Dictionary<string, decimal> Fees { get; set; } = [];
        public int Doubled => Size * 2;

        [JsonConverter(typeof(JsonStringEnumConverter))]
        public Level Rank { get; set; }

        [JsonPropertyName("it's \"odd\".{0}")]
        public string? Odd { get; set; }

        [JsonIgnore]
        public string? Secret { get; set; }

        [JsonNumberHandling(JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString)]
        public int Quoted { get; set; }
    }
}
