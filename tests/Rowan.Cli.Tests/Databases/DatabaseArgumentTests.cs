using System.Net;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Npgsql;
using Rowan.Cli.Databases;

namespace Rowan.Cli.Tests.Databases;

public sealed class DatabaseArgumentTests
{
    [Theory]
    [InlineData("{0}")]
    [InlineData(" \"{0}\"\r\n")]
    [InlineData("Data Source={0}")]
    [InlineData("filename = '{0}'; Version=3; Mode=ReadWriteCreate;")]
    [InlineData("sqlite://{0}")]
    [InlineData("file:{0}?mode=ro")]
    public async Task A_sqlite_file_is_found_in_every_usual_form_and_never_created(string form)
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, "create table found (id int)");
        var missing = Path.Combine(bench.Folder, "missing.db");

        Assert.Contains("found {", ToolRun.Of("diagram", string.Format(form, new SqliteConnectionStringBuilder(bench.Store.ConnectionString).DataSource)).Output);
        Assert.Equal($"error: The file '{missing}' does not exist.", ToolRun.Of("diagram", string.Format(form, missing)).Refusal().TrimEnd());
        Assert.False(File.Exists(missing));
    }

    [Theory]
    [InlineData("postgres://{2}:{4}@{0}:{1}/{3}")]
    [InlineData("postgresql://{2}:{4}@/{3}?host={0}&port={1}&connect_timeout=9")]
    [InlineData("host={0} port={1} user={2} dbname={3} password='{4}'")]
    [InlineData("Server={0};Port={1};User Id={2};Database={3};Password={4}")]
    public async Task PostgreSql_is_reached_in_every_usual_form_and_its_password_goes_nowhere(string form)
    {
        await using var bench = await Workbench.Create(Engine.PostgreSql, "create table found (id int)");
        var server = new NpgsqlConnectionStringBuilder(bench.Store.ConnectionString);

        var outcome = ToolRun.Of("scaffold", string.Format(form, server.Host, server.Port, server.Username, server.Database, server.Password ?? "unneeded"), "--print", "-o", bench.Output);

        Assert.Contains("partial class Found", outcome.Output);
        Assert.DoesNotContain(server.Password ?? "unneeded", outcome.Output + outcome.Errors);
    }

    [Theory]
    [InlineData("ann:p%40ss%2F@db:5433/my%20shop?sslmode=verify-full", "Username=ann;Password=p@ss/;Host=db:5433;Database=\"my shop\";SSL Mode=VerifyFull")]
    [InlineData("ann:p@s#s?@one,[::1]:5433/shop", "Username=ann;Password=p@s#s?;Host=one,[::1]:5433;Database=shop")]
    [InlineData("db:5433/shop?user=ann@corp&schema=app", "Host=db:5433;Database=shop;Username=ann@corp;Search Path=app")]
    public void A_url_is_read_as_psql_reads_it(string url, string expected) => Assert.Equal(expected, LibpqSettings.FromUrl(url).ConnectionString);

    [Theory]
    [InlineData("create table this_is_a_script_and_not_a_database (id int);", "is not a SQLite database")]
    [InlineData("", "has no tables")]
    public void A_file_that_is_no_database_gets_one_line_and_stays_as_it_was(string contents, string expected)
    {
        var file = Path.GetTempFileName();
        File.WriteAllText(file, contents);

        var outcome = ToolRun.Of("diagram", file);
        var after = File.ReadAllText(file);
        File.Delete(file);

        Assert.Contains(expected, outcome.Refusal());
        Assert.Equal(contents, after);
    }

    [Theory]
    [InlineData("postgres://ann:s3cret@127.0.0.1:{0}/shop", "Cannot connect to PostgreSQL at 127.0.0.1:{0}: ")]
    [InlineData("Host=127.0.0.1;Port={0};Username=ann;Password=s3cret", "Cannot connect to PostgreSQL at 127.0.0.1:{0}: ")]
    [InlineData("Host=127.0.0.1;Port={0};Password=my;s3cret=1", "unknown or badly written")]
    [InlineData("Host=127.0.0.1;Port={0};Password=my|s3cret", "too many arguments")]
    [InlineData("mysql://ann:s3cret@127.0.0.1:{0}/shop", "not a URL of PostgreSQL or SQLite")]
    [InlineData("ann:s3cret@127.0.0.1:{0}/shop", "not a URL of PostgreSQL or SQLite")]
    public void A_refused_or_badly_written_address_gets_one_line_without_the_password(string arguments, string expected)
    {
        // Bound and not listening: the port is this test's own, and refuses.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var port = ((IPEndPoint)socket.LocalEndPoint!).Port;

        var line = ToolRun.Of(["diagram", .. string.Format(arguments, port).Split('|')]).Refusal();

        Assert.Contains(string.Format(expected, port), line);
        Assert.DoesNotContain("s3cret", line);
    }
}
