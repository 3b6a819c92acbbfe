using System.Collections;
using NpgsqlTypes;

namespace Rowan.PostgreSql.Values;

/// <summary>A built-in type in which values are sent. Any data source knows these, so nothing has to be configured.</summary>
internal sealed class Wire(string name, NpgsqlDbType dbType, Func<int, IList>? newArray = null)
{
    public static readonly Wire Bool = new("boolean", NpgsqlDbType.Boolean, n => new bool?[n]);
    public static readonly Wire Int2 = new("smallint", NpgsqlDbType.Smallint, n => new short?[n]);
    public static readonly Wire Int4 = new("integer", NpgsqlDbType.Integer, n => new int?[n]);
    public static readonly Wire Int8 = new("bigint", NpgsqlDbType.Bigint, n => new long?[n]);
    public static readonly Wire Float4 = new("real", NpgsqlDbType.Real, n => new float?[n]);
    public static readonly Wire Float8 = new("float8", NpgsqlDbType.Double, n => new double?[n]);
    public static readonly Wire Numeric = new("numeric", NpgsqlDbType.Numeric, n => new decimal?[n]);
    public static readonly Wire Money = new("money", NpgsqlDbType.Money, n => new decimal?[n]);
    public static readonly Wire Text = new("text", NpgsqlDbType.Text, n => new string?[n]);
    public static readonly Wire Json = new("json", NpgsqlDbType.Json, n => new string?[n]);
    public static readonly Wire Jsonb = new("jsonb", NpgsqlDbType.Jsonb, n => new string?[n]);
    public static readonly Wire Bytea = new("bytea", NpgsqlDbType.Bytea, n => new byte[]?[n]);
    public static readonly Wire Uuid = new("uuid", NpgsqlDbType.Uuid, n => new Guid?[n]);
    public static readonly Wire Timestamp = new("timestamp", NpgsqlDbType.Timestamp, n => new DateTime?[n]);
    public static readonly Wire TimestampTz = new("timestamptz", NpgsqlDbType.TimestampTz, n => new DateTime?[n]);
    public static readonly Wire Date = new("date", NpgsqlDbType.Date, n => new DateOnly?[n]);
    public static readonly Wire Time = new("time", NpgsqlDbType.Time, n => new TimeOnly?[n]);
    public static readonly Wire Interval = new("interval", NpgsqlDbType.Interval, n => new TimeSpan?[n]);

    public string Name => name;

    public NpgsqlDbType DbType => dbType;

    public Wire Array => field ??= new(name + "[]", NpgsqlDbType.Array | dbType);

    /// <summary>An array that Npgsql sends as <see cref="Array"/>, with room for nulls.</summary>
    public IList NewArray(int length) => newArray!(length);
}
