using Rowan.Core.Sql;

namespace Rowan.Core.Schema;

/// <summary>A mapped class together with what the catalog says of its table. The columns are in the map's order.</summary>
internal sealed record StoredTable(EntityMap Entity, CatalogTable Catalog, IReadOnlyList<StoredColumn> Columns)
{
    public SqlTable Source(TableAlias alias) => new(Entity.Schema, Entity.Table, alias);
}

/// <summary>A mapped column with the type that its values travel in.</summary>
internal sealed record StoredColumn(ColumnMap Map, CatalogColumn Catalog, SqlType Type)
{
    /// <summary>Whether SQL must expect a null: the member allows one and the column can hold one.</summary>
    public bool IsNullable => Map.IsNullable && Catalog.IsNullable;

    public SqlColumn Of(TableAlias? alias) => new(alias, Map.Name, Type, IsNullable) { Catalog = Catalog };
}
