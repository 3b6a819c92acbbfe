using System.Text;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.Sqlite.Values;

namespace Rowan.Sqlite.Functions;

/// <summary>
/// SQLite's SQL for computations: its own operator or function where that is exactly right, and otherwise
/// a call back into the .NET member, as in <c>rowan_call('Decimal.Add', a, b)</c>.
/// </summary>
internal sealed class SqliteOperations(Dialect dialect) : Operations
{
    public override SqlExpr? Compute(OperationCall call)
    {
        if (call.Operation == Operation.NewGuid) return call.As($"{OperationFunctions.NewGuid}()");
        call = call with { Operands = call.Operands.Map(Native) };
        return BuiltIn(call) ?? CallBack(call);
    }

    public override SqlExpr? Aggregate(AggregateCall call)
    {
        var (operand, from) = (call.Operand, call.Operand.Type.Store.ClrType);
        if (call.Kind is AggregateKind.Min or AggregateKind.Max)
        {
            var key = operand is SqlColumn { IsStored: true, Type.Store: ISqliteType { IsCanonical: true } } ? operand : operand.Type.Store.Comparable(operand);
            return call.As(call.Kind == AggregateKind.Min ? "min" : "max", key);
        }

        if (from == typeof(decimal)) return DecimalTotal(call with { Operand = call.IsDistinct ? operand.Type.Store.Comparable(operand) : operand });

        // LINQ adds floats as doubles.
        var function = call.Kind == AggregateKind.Sum ? "sum" : "avg";
        var total = call.As(function, from == typeof(float) ? Convert(operand, dialect.TypeOf<double>())! : NumberGuard.Of(Native(operand)));
        var type = call.Kind == AggregateKind.Sum && IntegerRange.Of(from) is not null ? dialect.TypeOf<long>() : dialect.TypeOf<double>();
        return type.ClrType == call.Result.Store.ClrType ? total : Convert(total with { Type = type }, call.Result);
    }

    private static SqlExpr? BuiltIn(OperationCall call) =>
        call.Operation is Operation.Convert or Operation.Wrap ? Conversion(call)
        : call.Operation is Operation.Span or Operation.NewDate or Operation.NewTime ? null
        : call.On == typeof(int) || call.On == typeof(long) ? Integer(NumberGuard.Of(call))
        : call.On == typeof(double) ? Real(NumberGuard.Of(call))
        : call.On == typeof(string) ? Text(call)
        : call.On == typeof(byte[]) && call.Operation == Operation.Length ? call.As("length({0})")
        : null;

    private static SqlExpr? CallBack(OperationCall call)
    {
        var member = new MemberName(call.On, call.Operation, call.Operation is Operation.Convert or Operation.Wrap or Operation.Parse ? call.Result.Store.ClrType : null);
        if (member.Find() is null) return null;
        var places = string.Join(" or ", call.Operands.Select(ValueFunctions.PlaceOf).OfType<string>().Distinct());
        var name = new SqlLiteral(places.Length == 0 ? $"{member}" : $"{member}{OperationFunctions.BeforePlace}{places}", new(SqliteTypes.String));
        var isNullable = call.Operation == Operation.ElementAt || call.Operands.Any(operand => operand.IsNullable);
        return SqlTemplate.Call(OperationFunctions.Call, [name, .. call.Operands], call.Result, isNullable);
    }

    private static SqlExpr? Conversion(OperationCall call)
    {
        var (value, to) = (call.Operands[0], call.Result.Store.ClrType);
        if (IntegerRange.Of(call.On) is null) return null;
        if (IntegerRange.Widens(call.On, to)) return SqlTemplate.Strict("{0}", [value], call.Result) with { Widens = true };
        if (to == typeof(double)) return NumberGuard.Of(call).As("CAST({0} AS REAL)");
        return to == typeof(int) && call.Operation == Operation.Convert ? InRange(value, call.Result) : null;
    }

    private static SqlExpr? Integer(OperationCall call) => call.Operation switch
    {
        Operation.Add => Checked(call, "{0} + {1}", Precedence.Additive),
        Operation.Subtract => Checked(call, "{0} - {1}", Precedence.Additive),
        Operation.Multiply => Checked(call, "{0} * {1}", Precedence.Multiplicative),
        Operation.Negate => Checked(call, "-{0}", Precedence.Unary),
        Operation.Abs => InRange(call.As("abs({0})"), call.Result),

        // SQLite answers a division by zero with a null, and divides a whole number that is stored as a real exactly.
        Operation.Divide when call.Literal(1) is > 0 or > 0L => call.As("CAST({0} AS INTEGER) / {1}", Precedence.Multiplicative),
        Operation.Remainder when call.Literal(1) is > 0 or > 0L => call.As("{0} % {1}", Precedence.Multiplicative),

        Operation.And => call.As("{0} & {1}", Precedence.Other),
        Operation.Or => call.As("{0} | {1}", Precedence.Other),
        Operation.Complement => call.As("~{0}", Precedence.Unary),
        Operation.ShiftRight => call.As("{0} >> {1}", Precedence.Other),
        Operation.Min => call.As("min({0}, {1})"),
        Operation.Max => call.As("max({0}, {1})"),
        _ => null,
    };

    /// <summary>SQLite works in 64 bits and goes on in floating point past them, so the result is checked. For ints, once for a whole formula.</summary>
    private static SqlTemplate Checked(OperationCall call, string format, Precedence precedence)
    {
        SqlExpr Unchecked(SqlExpr operand) =>
            operand is SqlTemplate { Format: $"{OperationFunctions.Int}({{0}})", Arguments: [SqlTemplate formula] } && formula.Type == call.Result ? formula : operand;
        return InRange(SqlTemplate.Strict(format, call.Operands.Map(Unchecked), call.Result, precedence), call.Result);
    }

    private static SqlTemplate InRange(SqlExpr value, SqlType type) =>
        SqlTemplate.Strict($"{(type.Store.ClrType == typeof(int) ? OperationFunctions.Int : OperationFunctions.Long)}({{0}})", [value], type);

    private static SqlTemplate? Real(OperationCall call) => call.Operation switch
    {
        Operation.Add => call.As("{0} + {1}", Precedence.Additive),
        Operation.Subtract => call.As("{0} - {1}", Precedence.Additive),
        Operation.Multiply => call.As("{0} * {1}", Precedence.Multiplicative),
        Operation.Divide when call.Literal(1) is double divisor && divisor != 0 && double.IsFinite(divisor) => call.As("{0} / {1}", Precedence.Multiplicative),
        Operation.Negate => call.As("-{0}", Precedence.Unary),
        Operation.Abs => call.As("abs({0})"),
        _ => null,
    };

    private static SqlTemplate? Text(OperationCall call) => call.Operation switch
    {
        Operation.Concat => call.AsChain(),
        Operation.Contains => call.As("instr({0}, {1}) > 0", Precedence.Comparison),

        // The range is for an index, and ends after every character in either encoding. A NOCASE column has more in it than C# would take.
        Operation.StartsWith when call.Operands is [SqlColumn { IsStored: true }, SqlLiteral or SqlParameter] =>
            call.As("{0} >= {1} AND {0} < {1} || char(1114111) || x'ff' AND instr({0}, {1}) = 1", Precedence.And),
        Operation.StartsWith => call.As("instr({0}, {1}) = 1", Precedence.Comparison),
        Operation.Replace => call.As("replace({0}, {1}, {2})"),
        Operation.Trim => call.As("trim({0}, {1})"),
        Operation.TrimStart => call.As("ltrim({0}, {1})"),
        Operation.TrimEnd => call.As("rtrim({0}, {1})"),

        // SQLite's LIKE ignores case, and its GLOB does not.
        Operation.Like when (call.Literal(1), call.Literal(2)) is (string pattern, string escape) && (escape.Length == 0 || !pattern.EndsWith(escape, StringComparison.Ordinal)) =>
            SqlTemplate.Strict("{0} GLOB {1}", [call.Operands[0], new SqlLiteral(Glob(pattern, escape), call.Operands[1].Type)], call.Result, Precedence.Comparison),
        _ => null,
    };

    private static string Glob(string like, string escape) => string.Concat(LikePattern.Parse(like, escape).Select(part => part switch
    {
        LikePattern.AnyRun => "*",
        LikePattern.AnyOne => "?",
        '*' or '?' or '[' => $"[{(char)part}]",
        _ => new Rune(part).ToString(),
    }));

    /// <summary>A column may hold numbers as text, text as numbers or times as either. Its comparable form is the usual one.</summary>
    private SqlExpr Native(SqlExpr value)
    {
        var store = value.Type.Store;
        if (store.ClrType == typeof(decimal)) return value.IsGiven() ? value.SentAs(Callbacks.ScaledDecimal) : value;
        var usual = dialect.FindStoreType(store.ClrType)!;
        var comparable = store == usual ? value : store.Comparable(value);
        return ReferenceEquals(comparable, value) ? value : comparable.SentAs(usual);
    }

    private SqlExpr? Convert(SqlExpr value, SqlType type) => Compute(new(Operation.Convert, [value], type));

    /// <summary>The driver cannot register window functions, so over a window SQLite adds up a decimal's digits, a group at a time.</summary>
    private SqlExpr? DecimalTotal(AggregateCall call)
    {
        if (call.Over is null) return call.As(call.Kind == AggregateKind.Sum ? DecimalTotals.Sum : DecimalTotals.Average, call.Operand) with { Arguments = ValueFunctions.WithPlace(call.Operand) };

        var whole = dialect.TypeOf<long>();
        Nodes<SqlExpr> sums = [.. Enumerable.Range(0, DecimalTotals.Groups).Select(group =>
            call.As("sum", SqlTemplate.Strict($"{DecimalTotals.Digits}({{0}}, {group})", [call.Operand], whole)) with { Type = whole })];
        var sum = SqlTemplate.Call(DecimalTotals.FromDigits, sums, call.Result, isNullable: true);
        return call.Kind == AggregateKind.Sum ? sum : Compute(new(Operation.Divide, [sum, call.As("count", call.Operand) with { Type = whole }], call.Result));
    }
}
