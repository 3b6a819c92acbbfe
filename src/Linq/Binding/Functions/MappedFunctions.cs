using System.Reflection;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>Users' own methods that the model maps to SQL functions. Converters apply to the arguments and to the result.</summary>
internal static class MappedFunctions
{
    /// <summary>Whether the model maps the method. The call is null if an argument or the result has no SQL type.</summary>
    public static bool TryTranslate(MemberUse use, out SqlExpr? call)
    {
        call = null;
        var values = use.Sql.Values;
        if (use.Member is not MethodInfo method || values.Storage.Function(method) is not { } function) return false;

        var arguments = use.Operands.Select(operand => values.ToSql(Calculator.Unboxed(operand))).ToArray();
        if (values.Storage.TypeOf(use.Type) is not { } type || Array.Exists(arguments, a => a is null)) return true;

        var name = function.Schema is null ? Spelled(function.Name) : $"{Spelled(function.Schema)}.{Spelled(function.Name)}";
        call = SqlTemplate.Call(name, new(arguments!), type, isNullable: true);
        return true;
    }

    /// <summary>A plain lower-case name stays bare, since some functions, such as <c>coalesce</c>, are syntax and cannot be quoted.</summary>
    private static string Spelled(string name) => name is [not (>= '0' and <= '9'), ..]
        && name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '_')
        ? name
        : SqlWriter.Quote(name).Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);
}
