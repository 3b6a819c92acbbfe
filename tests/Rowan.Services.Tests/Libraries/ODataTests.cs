using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.OData;
using Microsoft.AspNetCore.OData.Query;
using Microsoft.AspNetCore.OData.Routing.Controllers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.OData.ModelBuilder;

namespace Rowan.Services.Tests.Libraries;

public sealed class AuthorsController(IQueryable<Author> authors) : ODataController
{
    [EnableQuery]
    public IQueryable<Author> Get() => authors;
}

public sealed class ODataTests
{
    private static readonly (string Query, int[] Ids, int Count)[] Cases =
    [
        ("$filter=Age gt 30 and Active&$orderby=Age desc,Id", [4, 1, 3], 3),
        ("$orderby=Age,Id&$skip=2&$top=3", [7, 1, 3], 8),
        ("$top=2", [1, 2], 8),
        ("$filter=Country eq null or Verified eq false&$orderby=Id", [2, 4, 6, 7], 4),
        ("$filter=Nickname ne 'red'&$orderby=Id&$top=2", [2, 3], 7),
        ("$filter=contains(Nickname,'%25') or startswith(Name,'O''B')&$orderby=Id", [4, 5], 2),
        ("$filter=tolower(Name) eq 'ann' and length(Nickname) eq 3&$orderby=Id", [1, 7], 2),
        ("$filter=not endswith(Name,'n') and Rating ge 2.75&$orderby=Id", [4, 8], 2),
        ("$filter=Id in (2,5,9)&$orderby=Id desc", [5, 2], 2),
        ("$filter=Level eq 'High' and year(Joined) lt 2020&$orderby=Id", [4, 8], 2),
        ("$filter=Joined gt 2022-01-15T00:00:00Z&$orderby=Joined", [7, 6], 2),
        ("$filter=Mentor/Name eq 'Ann'&$orderby=Mentor/Age,Id", [2, 3], 2),
        ("$filter=Books/any(b: b/Price gt 19.5)&$orderby=Books/$count desc,Id", [1, 4], 2),
    ];

    [Theory, Engines]
    public async Task Filter_orderby_top_skip_and_count_run_in_the_database(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        var faults = new ConcurrentQueue<string>();
        await using var app = await Serve(store.Db.Set<Author>(), faults);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };

        foreach (var (query, ids, count) in Cases)
        {
            store.Statements.Clear();
            using var response = await client.GetAsync($"/Authors?{query}&$count=true");
            if (!faults.IsEmpty)
            {
                continue;
            }

            Assert.True(response.IsSuccessStatusCode, $"{query}\n{await response.Content.ReadAsStringAsync()}");
            var answer = await response.Content.ReadFromJsonAsync<JsonElement>();

            var found = answer.GetProperty("value").EnumerateArray().Select(author => author.GetProperty("Id").GetInt32());
            Assert.Equal($"{query}: {string.Join(' ', ids)} of {count}", $"{query}: {string.Join(' ', found)} of {answer.GetProperty("@odata.count")}");
            Assert.Equal(2, store.Statements.Count);
        }

        Assert.True(faults.IsEmpty, string.Join('\n', faults));
    }

    private static async Task<WebApplication> Serve(IQueryable<Author> authors, ConcurrentQueue<string> faults)
    {
        var model = new ODataConventionModelBuilder();
        model.EntitySet<Author>("Authors");
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.AddSingleton(authors).AddControllers().AddApplicationPart(typeof(AuthorsController).Assembly)
            .AddOData(odata => odata.Filter().OrderBy().Count().SetMaxTop(100).AddRouteComponents(model.GetEdmModel()));
        var app = builder.Build();

        // OData has begun its response by the time that it runs the query, so a fault would only cut the response short.
        app.Use(async (context, next) =>
        {
            if (await Record.ExceptionAsync(() => next(context)) is { } fault)
            {
                faults.Enqueue($"{Uri.UnescapeDataString(context.Request.QueryString.Value!)}: {fault}");
            }
        });
        app.MapControllers();
        await app.StartAsync();
        return app;
    }
}
