using System.Runtime.CompilerServices;
using Rowan;

namespace WebApi;

internal static class ProductEndpoints
{
    private const int MaxPageSize = 1_000;

    private static readonly Action<ILogger, long, Exception?> LogExport = LoggerMessage.Define<long>(LogLevel.Information, 1, "The export ended after {Rows} rows.");

    public static void MapProducts(this WebApplication app)
    {
        var products = app.MapGroup("/products");
        products.MapGet("/", List);
        products.MapGet("/{id:long}", Get);
        products.MapGet("/export", Export);
        products.MapPost("/", Add);
    }

    /// <summary>A page starts after the last row of the one before it, so the thousandth costs what the first does.</summary>
    private static async Task<IResult> List(
        RowanDatabase db, [AsParameters] ProductFilter filter, string sort = "id", int size = 20, string? after = null, CancellationToken aborted = default)
    {
        var products = filter.Apply(db.Set<Product>());
        var sorted = sort switch
        {
            "id" => products.OrderBy(p => p.Id),
            "name" => products.OrderBy(p => p.Name),
            "price" => products.OrderBy(p => p.Price),
            "-price" => products.OrderByDescending(p => p.Price),
            _ => null,
        };
        if (sorted is null)
        {
            return Invalid(nameof(sort), "Sort by id, name, price or -price.");
        }

        if (size is < 1 or > MaxPageSize)
        {
            return Invalid(nameof(size), $"A page holds 1 to {MaxPageSize} products.");
        }

        try
        {
            var page = await sorted.ToPageAsync(size, after, aborted);
            return Results.Ok(new { page.Items, page.Next });
        }
        catch (InvalidCursorException error)
        {
            return Invalid(nameof(after), error.Message);
        }
    }

    private static async Task<IResult> Get(RowanDatabase db, long id, CancellationToken aborted) =>
        await db.FindAsync<Product>(id, aborted) is { } product ? Results.Ok(product) : Results.NotFound();

    /// <summary>ASP.NET Core writes each row as it comes. The database tracks nothing, so memory stays flat, and the token stops the query.</summary>
    private static async IAsyncEnumerable<Product> Export(
        RowanDatabase db, [AsParameters] ProductFilter filter, ILogger<Product> log, [EnumeratorCancellation] CancellationToken aborted)
    {
        long rows = 0;
        try
        {
            await foreach (var product in filter.Apply(db.Set<Product>()).OrderBy(p => p.Id).AsAsyncEnumerable(aborted))
            {
                rows++;
                yield return product;
            }
        }
        finally
        {
            LogExport(log, rows, null);
        }
    }

    private static async Task<IResult> Add(UnitOfWork work, NewProduct body, CancellationToken aborted)
    {
        if (string.IsNullOrWhiteSpace(body.Name) || string.IsNullOrWhiteSpace(body.Category) || body.Price is not >= 0)
        {
            return Invalid(nameof(body), "A product needs a name, a category and a price of 0 or more.");
        }

        try
        {
            var product = await work.InsertAsync(new Product { Name = body.Name, Category = body.Category, Price = body.Price.Value }, aborted);
            return Results.Created($"/products/{product.Id}", product);
        }
        catch (ConstraintViolationException error) when (error.Kind == ConstraintKind.Unique)
        {
            return Results.Problem("There is a product of that name already.", statusCode: StatusCodes.Status409Conflict);
        }
        catch (ValueConversionException error)
        {
            return Invalid(nameof(body), error.Message);
        }
    }

    private static IResult Invalid(string field, string message) => Results.ValidationProblem(new Dictionary<string, string[]> { [field] = [message] });
}
