namespace Rowan;

/// <summary>How the name of a table or column follows from that of its class or member.</summary>
public enum Naming
{
    /// <summary><c>OrderLine.UnitPrice</c> is <c>order_line.unit_price</c>. This is the default.</summary>
    SnakeCase,

    /// <summary>The names are the same.</summary>
    AsIs,
}
