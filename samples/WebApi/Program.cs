using Rowan;
using WebApi;

var builder = WebApplication.CreateBuilder(args);
var postgres = builder.Configuration["PostgreSql"];
var file = builder.Configuration["Sqlite"] ?? "products.db";

builder.Services.AddRowan(o => _ = postgres is null ? o.UseSqlite($"Data Source={file}") : o.UsePostgreSql(postgres));
builder.Services.AddHealthChecks().AddRowan();
builder.Services.AddProblemDetails();

var app = builder.Build();
app.UseStatusCodePages();
app.MapHealthChecks("/health");
app.MapProducts();

await Stock.Prepare(app.Services.GetRequiredService<RowanDatabase>(), isSqlite: postgres is null, app.Configuration.GetValue("Products", 1_000_000));
await app.RunAsync();
