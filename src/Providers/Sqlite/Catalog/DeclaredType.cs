using System.Globalization;
using Rowan.Core.Schema;

namespace Rowan.Sqlite.Catalog;

/// <summary>Takes apart the free text that SQLite keeps as a column's type, such as <c>NUMERIC (10, 2)</c>.</summary>
internal static class DeclaredType
{
    public static CatalogType Parse(string declared)
    {
        var parts = declared.Split('(', ',', ')');
        var name = string.Join(' ', parts[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToLowerInvariant();
        var type = new CatalogType(declared, name);
        if (Size(parts, 1) is not { } size) return type;

        return name.Contains("char") || name.Contains("text") || name.Contains("clob") || name.Contains("blob") || name.Contains("binary")
            ? type with { Length = size }
            : type with { Precision = size, Scale = Size(parts, 2) ?? (name is "numeric" or "decimal" ? 0 : null) };
    }

    private static int? Size(string[] parts, int index) =>
        index < parts.Length && int.TryParse(parts[index], NumberStyles.Integer, CultureInfo.InvariantCulture, out var size) ? size : null;
}
