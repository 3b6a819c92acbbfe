using Rowan.Core.Sql;

namespace Rowan.Sqlite.Functions;

/// <summary>Which .NET member a statement calls back into, written <c>DateTime.AddMonths</c>, or with a target <c>Double.Convert.Int32</c>.</summary>
internal sealed record MemberName(Type On, Operation Operation, Type? Target)
{
    private static readonly Type[] Types =
    [
        typeof(string), typeof(char), typeof(bool), typeof(byte[]), typeof(Guid), typeof(decimal), typeof(double), typeof(float),
        typeof(sbyte), typeof(byte), typeof(short), typeof(ushort), typeof(int), typeof(uint), typeof(long), typeof(ulong),
        typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly), typeof(TimeSpan),
    ];

    /// <summary>Null unless the text names an operation and types of the fixed list: a statement can reach nothing else in the process.</summary>
    public static MemberName? Parse(string text) =>
        text.Split('.') is [var on, var name, .. { Length: < 2 } target] && Named(on) is { } type && Enum.TryParse(name, out Operation operation)
            ? new(type, operation, target.Length == 0 ? null : Named(target[0]))
            : null;

    public Callback? Find() => TimeCallbacks.Find(this) ?? TextCallbacks.Find(this) ?? NumberCallbacks.Find(this);

    public override string ToString() => Target is null ? $"{On.Name}.{Operation}" : $"{On.Name}.{Operation}.{Target.Name}";

    private static Type? Named(string name) => Array.Find(Types, type => type.Name == name);
}
