using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Serialization;

namespace Rowan.Core.Mapping;

/// <summary>Stores an enum as its number or as its label.</summary>
internal static class EnumConverters
{
    public static Converter ToNumber(Type type) => typeof(EnumConverters).CallGeneric<Converter>(nameof(Numbered), [type, Enum.GetUnderlyingType(type)]);

    /// <param name="type">The enum.</param>
    /// <param name="labels">The labels of the database's own enum type, or null for a text column.</param>
    public static Converter ToLabel(Type type, IReadOnlyList<string>? labels) =>
        typeof(EnumConverters).CallGeneric<Converter>(nameof(Labelled), [type], labels);

    /// <summary>Also reads a label in another case or with separators, for text that comes from no known column.</summary>
    public static Converter FromAnySpelling(Type type) => typeof(EnumConverters).CallGeneric<Converter>(nameof(AnySpelling), [type]);

    private static Converter<TEnum, string> AnySpelling<TEnum>() where TEnum : struct, Enum
    {
        var exact = Labelled<TEnum>(null);
        var labels = Enum.GetValues<TEnum>().Distinct().Select(value => (string)exact.ToStored(value)!).ToLookup(Names.Plain);
        return new(text => (TEnum)exact.FromStored(labels[Names.Plain(text)].ToList() is [var only] ? only : text)!, null);
    }

    private static Converter<TEnum, TNumber> Numbered<TEnum, TNumber>() where TEnum : struct where TNumber : struct =>
        new(Unsafe.BitCast<TNumber, TEnum>, Unsafe.BitCast<TEnum, TNumber>) { KeepsOrder = true, IsEnumNumber = true };

    // Each value has one spelling in the column. Reading any other would find rows that a filter on that value misses.
    private static Converter<TEnum, string> Labelled<TEnum>(IReadOnlyList<string>? labels) where TEnum : struct, Enum
    {
        var labelOf = new Dictionary<TEnum, string>();
        var valueOf = new Dictionary<string, TEnum>();
        foreach (var member in typeof(TEnum).GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            var value = (TEnum)member.GetValue(null)!;
            var name = member.GetCustomAttribute<EnumMemberAttribute>()?.Value ?? member.Name;
            var label = labels is null || labels.Contains(name) ? name : labels.Where(l => Names.Alike(l, name)).ToList() is [var only] ? only : null;
            if (label is not null && !labelOf.ContainsKey(value) && valueOf.TryAdd(label, value)) labelOf[value] = label;
        }

        var combines = labels is null && typeof(TEnum).IsDefined(typeof(FlagsAttribute));
        return new(label => valueOf.TryGetValue(label, out var value) ? value : Parse(label), value => labelOf.GetValueOrDefault(value) ?? Format(value));

        TEnum Parse(string label) => combines && Enum.TryParse<TEnum>(label, out var value) && !labelOf.ContainsKey(value) && value.ToString() == label
            ? value
            : throw new FormatException($"'{label}' is no member of {typeof(TEnum).Name}.{Names.Suggest(label, valueOf.Keys)} "
                + "Give the stored spelling with [EnumMember(Value = …)] or Coerce.");

        string Format(TEnum value) =>
            combines ? value.ToString() : throw new FormatException($"{typeof(TEnum).Name}.{value} has no label in the column.");
    }
}
