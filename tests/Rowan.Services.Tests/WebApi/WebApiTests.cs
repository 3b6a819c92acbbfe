using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using System.Threading.Channels;

namespace Rowan.Services.Tests.WebApi;

/// <summary>The sample as a process of its own on loopback, with a million products and a heap far too small to hold them.</summary>
public sealed class SampleServer : IAsyncLifetime
{
    public const int Products = 1_000_000;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("rowan-web-");
    private readonly Channel<string> _log = Channel.CreateUnbounded<string>();
    private Process _process = null!;

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 });

    public async ValueTask InitializeAsync()
    {
        _process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "WebApi.dll"), "--urls", "http://127.0.0.1:0"])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x2000000", ["DOTNET_gcServer"] = "0" },
        })!;
        _process.OutputDataReceived += (_, line) => _ = line.Data is null ? _log.Writer.TryComplete() : _log.Writer.TryWrite(line.Data);
        _process.BeginOutputReadLine();
        Client.BaseAddress = new(await Logged(@"Now listening on: (\S+)"));
    }

    /// <summary>Waits for the next line of the log that matches, and gives its first group.</summary>
    public async Task<string> Logged(string pattern)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        return (await _log.Reader.ReadAllAsync(patience.Token).Select(line => Regex.Match(line, pattern)).FirstAsync(match => match.Success)).Groups[1].Value;
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
        _folder.Delete(recursive: true);
    }
}

public sealed class WebApiTests(SampleServer server) : IClassFixture<SampleServer>
{
    private const string ExportEnded = @"The export ended after (\d+) rows";

    private readonly HttpClient _client = server.Client;

    [Fact]
    public async Task Filters_and_pages_come_from_the_query_string()
    {
        const string Query = "/products?name=Product 00000&category=tools&minPrice=10&maxPrice=30.5&sort=-price&size=4";
        var seen = new List<Product>();
        for (var next = ""; next is not null;)
        {
            var page = await _client.GetFromJsonAsync<ProductPage>(Query + (next == "" ? "" : $"&after={Uri.EscapeDataString(next)}"));
            seen.AddRange(page!.Items);
            next = page.Next;
        }

        Assert.Equal([79, 74, 69, 64, 59, 54, 49, 44, 39, 34, 29], seen.Select(p => p.Id));
    }

    [Theory]
    [InlineData("/health", HttpStatusCode.OK)]
    [InlineData("/products?sort=colour", HttpStatusCode.BadRequest)]
    [InlineData("/products?size=0", HttpStatusCode.BadRequest)]
    [InlineData("/products?minPrice=cheap", HttpStatusCode.BadRequest)]
    [InlineData("/products?after=damaged", HttpStatusCode.BadRequest)]
    [InlineData("/products/0", HttpStatusCode.NotFound)]
    public async Task A_request_gets_the_status_that_it_deserves(string path, HttpStatusCode expected) => Assert.Equal(expected, (await _client.GetAsync(path)).StatusCode);

    [Fact]
    public async Task A_product_is_stored_once_and_read_back()
    {
        var lamp = new { Name = "O'Brien's lamp", Category = "light", Price = 19.99m };

        var created = await _client.PostAsJsonAsync("/products", lamp);
        var stored = await _client.GetFromJsonAsync<Product>(created.Headers.Location);

        Assert.Equal((lamp.Name, lamp.Price), (stored!.Name, stored.Price));
        Assert.Equal(HttpStatusCode.Conflict, (await _client.PostAsJsonAsync("/products", lamp)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await _client.PostAsJsonAsync("/products", new { Name = "No price" })).StatusCode);
    }

    [Fact]
    public async Task The_export_streams_a_million_rows_through_a_heap_of_32_MB()
    {
        var received = await _client.GetFromJsonAsAsyncEnumerable<Product>("/products/export?name=Product").CountAsync();

        Assert.Equal(SampleServer.Products, received);
        Assert.Equal($"{SampleServer.Products}", await server.Logged(ExportEnded));
    }

    [Fact]
    public async Task The_export_lets_writes_pass_and_stops_when_the_client_leaves()
    {
        using (var response = await _client.GetAsync("/products/export", HttpCompletionOption.ResponseHeadersRead))
        {
            await (await response.Content.ReadAsStreamAsync()).ReadExactlyAsync(new byte[1024]);
            Assert.Equal(HttpStatusCode.Created, (await _client.PostAsJsonAsync("/products", new { Name = "Kite", Category = "toys", Price = 5 })).StatusCode);
        }

        Assert.InRange(int.Parse(await server.Logged(ExportEnded)), 1, SampleServer.Products / 2);
    }

    private sealed record Product(long Id, string Name, decimal Price);

    private sealed record ProductPage(List<Product> Items, string? Next);
}
