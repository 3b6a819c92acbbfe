using System.Text.Json;
using Npgsql;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.PostgreSql.Functions;

namespace Rowan.PostgreSql.Values;

/// <summary>Times as System.Text.Json spells them inside a document.</summary>
internal static class DocumentTimes
{
    /// <summary>Cuts the seventh digit of a second, which a cast would round.</summary>
    private const string Microseconds = "regexp_replace({0}, '(?<=[.][0-9]{{6}})[0-9]', '')";

    /// <summary>Everywhere else the least and greatest dates are infinities.</summary>
    private const string Infinite = "CASE {0} WHEN '0001-01-01Z' THEN '-infinity' WHEN '9999-12-31 23:59:59.999999Z' THEN 'infinity' ELSE {0} END";

    /// <summary>The value of a text from a document, whose type is the time's usual one.</summary>
    public static SqlExpr Of(SqlExpr text) => text.Type.Store switch
    {
        DateTimeType => text.SentAs(Moment<DateTime>.Instance),
        DateTimeOffsetType => text.SentAs(Moment<DateTimeOffset>.Instance),
        DateOnlyType => text.Cast("date").Then(Infinite),

        // .NET writes -1.02:03:04 for what PostgreSQL reads as -1 days -02:03:04.
        TimeSpanType => text.Wrap(Microseconds).Wrap(@"regexp_replace({0}, '^(-?)([0-9]+)[.]', E'\\1\\2 days \\1')").Cast("interval"),
        var store => text.Wrap(Microseconds).Cast(store.Name),
    };

    /// <summary>A moment that is still text as the server's own type; any other value as it is.</summary>
    public static SqlExpr Parsed(SqlExpr value) =>
        value.Type.Store is Moment<DateTime> or Moment<DateTimeOffset> ? value.Type.Store.Comparable(value) : value;

    /// <summary>A point in time that stays text until it is compared or computed on, so that reading it keeps its kind, offset and last digit.</summary>
    private sealed class Moment<T>() : PostgresType<T>(Wire.Text)
    {
        public static readonly Moment<T> Instance = new();

        private readonly MomentType<T> _usual = (MomentType<T>)PostgresTypes.Find(typeof(T), null)!;

        public override StoreType Operand => _usual;

        public override object ToWire(object value) => JsonSerializer.SerializeToElement((T)value).GetString()!;

        /// <summary>A DISTINCT or GROUP BY further in has parsed it already, hence the cast to text.</summary>
        public override SqlExpr Comparable(SqlExpr value) =>
            (value.IsGiven() ? value : value.Cast("text").Wrap(Microseconds).Cast(_usual.Name).Then(Infinite)).SentAs(_usual);

        public override SqlExpr Compare(SqlComparison comparison) => _usual.Compare(comparison with { Left = Comparable(comparison.Left) });

        public override SqlExpr? Lookup(SqlIn test) => _usual.Lookup(test with { Operand = Comparable(test.Operand) });

        public override SqlExpr Beside(SqlExpr value, StoreType other) => _usual.Beside(Comparable(value), other);

        protected override T Read(NpgsqlDataReader reader, int ordinal) => reader.GetDataTypeOID(ordinal) == Oid.Text
            ? FromJson(JsonSerializer.SerializeToElement(reader.GetString(ordinal)))
            : _usual.ReadPlain(reader, ordinal);

        protected override T FromJson(JsonElement element) =>
            element.ValueEquals("infinity") || element.ValueEquals("-infinity") ? _usual.ReadPacked(element)
            : typeof(T) == typeof(DateTime) ? (T)(object)element.GetDateTime()
            : (T)(object)element.GetDateTimeOffset();
    }
}
