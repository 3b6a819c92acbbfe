using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>The way in to the tables of .NET members and operators that have SQL with the same result.</summary>
internal static class ScalarFunctions
{
    /// <summary>The SQL for a member, call, constructor or operator whose operands are already bound; null if it has none.</summary>
    public static SqlExpr? Translate(Expression node, SqlValues values) => node switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast => Casts.Translate(cast, new(values)),
        UnaryExpression unary => Arithmetic.Translate(unary, new(values)),
        BinaryExpression binary => Arithmetic.Translate(binary, new(values)),
        _ => MemberUse.Of(node, new(values)) is { } use ? Member(use) : null,
    };

    private static SqlExpr? Member(MemberUse use)
    {
        if (MappedFunctions.TryTranslate(use, out var mapped)) return mapped;
        if (use.Owner == typeof(Sql)) return Patterns.Like(use);
        if (use.Owner == typeof(Regex)) return Patterns.IsMatch(use);
        if (use.Owner == typeof(Enumerable)) return CharsAndBytes.Translate(use);

        // A user's own type may have a ToString or a CompareTo that does anything.
        if (use.Owner.Assembly != typeof(object).Assembly && !use.Owner.IsEnum) return null;

        if (use.Owner == typeof(Convert)) return ConvertMembers.Translate(use);
        if (use.Name is "Compare" or "CompareTo" or "CompareOrdinal") return ThreeWayComparison.Translate(use);
        if (use.Name is "ToString") return Formatting.ToString(use);
        if (use.Name is "Parse") return ConvertMembers.Parse(use);
        if (use.Owner == typeof(string)) return StringMembers.Translate(use);
        if (use.Owner == typeof(char)) return CharMembers.Translate(use);
        if (use.Owner == typeof(byte[])) return CharsAndBytes.Translate(use);
        if (use.Owner == typeof(Guid)) return use.Signature == "NewGuid()" ? use.Apply(Operation.NewGuid) : null;
        if (use.Owner.IsEnum) return use.Name == "HasFlag" ? Enums.HasFlag(use) : null;
        if (use.Owner == typeof(Math) || use.Owner == typeof(MathF) || Casts.IsNumber(use.Owner)) return MathMembers.Translate(use);
        return use.Owner == typeof(TimeSpan) ? TimeSpanMembers.Translate(use) : TimeMembers.Translate(use);
    }
}
