using Microsoft.Extensions.Logging;

namespace Rowan.Services.Tests.Hosting;

public sealed class LoggingTests
{
    [Theory, Engines(false), Engines(true)]
    public async Task A_statement_is_logged_with_its_values_only_on_request(Engine engine, bool sensitive)
    {
        await using var service = await Service.Start(engine, o => o.LogSlowStatements(TimeSpan.MaxValue).EnableSensitiveDataLogging(sensitive));
        var (text, ids) = ("private", new[] { 70707, 80808 });

        await service.Db.Set<Note>().Where(n => n.Text == text && ids.Contains(n.Id)).ToListAsync();

        var entry = Assert.Single(service.Entries);
        Assert.Equal((LogLevel.Information, "StatementRan"), (entry.Level, entry.Event));
        Assert.Contains("SELECT", entry.Text);
        Assert.Equal((sensitive, sensitive), (entry.Text.Contains(text), entry.Text.Contains("[70707, 80808]")));
    }

    [Theory, Engines(0, 1), Engines(1_000, 0)]
    public async Task A_logger_that_takes_only_warnings_gets_only_slow_statements(Engine engine, int hours, int expected)
    {
        await using var service = await Service.Start(engine, o => o.LogSlowStatements(TimeSpan.FromHours(hours)), LogLevel.Warning);

        await service.Db.Set<Note>().CountAsync();

        Assert.Equal(Enumerable.Repeat((LogLevel.Warning, (string?)"SlowStatement"), expected), service.Entries.Select(e => (e.Level, e.Event)));
    }

    [Theory, Engines]
    public async Task A_failure_is_an_error_with_its_code_and_without_the_value(Engine engine)
    {
        await using var service = await Service.Start(engine);

        await Assert.ThrowsAsync<ConstraintViolationException>(() => service.Db.InsertAsync(new Note { Id = 3, Text = "second" }));

        var entry = Assert.Single(service.Entries);
        Assert.Equal(LogLevel.Error, entry.Level);
        Assert.StartsWith($"Statement failed with ConstraintViolationException {engine.Pick("", "23505 ")}after", entry.Text);
        Assert.DoesNotContain("second", entry.Text);
    }

    [Theory]
    [InlineData(false, "select 'it''s s3cret' as \"a'b\" -- don't\n, E'\\'s3cret', $x$ s3cret $x$", "select '?' as \"a'b\" -- don't\n, '?', '?'")]
    [InlineData(true, "select 'shown'", "select 'shown'")]
    [InlineData(true, "alter role no_such_role password 's3cret'", "alter role no_such_role password '?'")]
    public async Task Strings_in_raw_SQL_are_masked_unless_requested_and_always_beside_a_password(bool sensitive, string script, string expected)
    {
        await using var service = await Service.Start(Engine.PostgreSql, o => o.EnableSensitiveDataLogging(sensitive));

        await Record.ExceptionAsync(() => service.Db.ExecuteScriptAsync(script));

        Assert.EndsWith(expected, Assert.Single(service.Entries).Text);
    }
}
