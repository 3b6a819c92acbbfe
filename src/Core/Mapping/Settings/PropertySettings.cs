using System.Text.Json;

namespace Rowan.Core.Mapping;

/// <summary>What was said of one member.</summary>
internal sealed class PropertySettings
{
    public string? Column { get; set; }

    public string? ColumnType { get; set; }

    public bool? IsRequired { get; set; }

    public Converter? Converter { get; set; }

    public JsonSerializerOptions? JsonOptions { get; set; }

    public bool IgnoreWrite { get; set; }

    public bool KeepOnReload { get; set; }

    public bool IsCanonical { get; set; }

    public bool IsConcurrencyToken { get; set; }

    public bool ValueGeneratedNever { get; set; }

    public string? Sequence { get; set; }
}
