namespace Rowan.PostgreSql.Catalog;

/// <summary>
/// The statements that describe a set of tables. They read pg_catalog, since information_schema hides the constraints of tables
/// that the user may only select from. Each takes a condition on <c>pg_class c</c>, and gives only text, integers and booleans.
/// </summary>
internal static class CatalogQueries
{
    public const string OneTable = "c.oid = pg_catalog.to_regclass($1) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')";

    /// <summary>Not the system's, another session's or an extension's, and not a partition, for which its parent stands.</summary>
    public const string UsersTables = """
        c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
        AND c.relnamespace IN (
            SELECT s.oid FROM pg_catalog.pg_namespace s
            WHERE s.oid = pg_catalog.pg_my_temp_schema()
               OR s.nspname !~ '^pg_' AND s.nspname <> 'information_schema' AND pg_catalog.has_schema_privilege(s.oid, 'USAGE'))
        AND c.oid NOT IN (SELECT x.objid FROM pg_catalog.pg_depend x WHERE x.deptype = 'e' AND x.classid = 'pg_catalog.pg_class'::regclass)
        """;

    /// <summary>The events of a rule.</summary>
    private const string OnUpdate = "'2'", OnInsert = "'3'";

    /// <summary>
    /// The columns' types and all that lie beneath them. An enum has a row for each label. The arrays hide row counts from
    /// the planner, which would overrate the recursion and spend far longer compiling the statement than running it.
    /// </summary>
    public static string Types(string tables) => $"""
        WITH RECURSIVE used(oid) AS (
            SELECT pg_catalog.unnest(ARRAY(
                SELECT a.atttypid FROM pg_catalog.pg_class c JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid WHERE a.attnum > 0 AND {tables}))
            UNION
            SELECT (SELECT CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END FROM pg_catalog.pg_type t WHERE t.oid = used.oid) FROM used)
        SELECT t.oid::text, t.typname::text, (SELECT n.nspname::text FROM pg_catalog.pg_namespace n WHERE n.oid = t.typnamespace),
               t.typtype::text, t.typbasetype::text, t.typtypmod, pg_catalog.format_type(t.typbasetype, t.typtypmod),
               CASE WHEN t.typcategory = 'A' AND t.typelem <> 0 THEN t.typelem::text END, t.typnotnull, t.typdefault, e.enumlabel::text
        FROM pg_catalog.pg_type t
        LEFT JOIN pg_catalog.pg_enum e ON e.enumtypid = t.oid
        WHERE t.oid = ANY (ARRAY(SELECT oid FROM used))
        ORDER BY e.enumsortorder
        """;

    public static string Tables(string tables) => $"""
        SELECT c.oid::text, n.nspname::text, c.relname::text, c.relkind IN ('v', 'm'), pg_catalog.pg_table_is_visible(c.oid),
               (SELECT d.description FROM pg_catalog.pg_description d WHERE (d.objoid, d.classoid, d.objsubid) = (c.oid, c.tableoid, 0)),
               c.relrowsecurity, EXISTS (SELECT FROM pg_catalog.pg_rewrite r WHERE r.ev_class = c.oid AND r.ev_type IN ({OnUpdate}, {OnInsert})),
               EXISTS (SELECT FROM pg_catalog.pg_index i WHERE i.indrelid = c.oid AND NOT i.indimmediate)
        FROM pg_catalog.pg_class c
        JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        WHERE {tables}
        ORDER BY n.nspname, c.relname
        """;

    public static string Columns(string tables) => $"""
        SELECT c.oid::text, a.attname::text, a.atttypid::text, a.atttypmod, pg_catalog.format_type(a.atttypid, a.atttypmod), a.attnotnull,
               (SELECT pg_catalog.pg_get_expr(d.adbin, d.adrelid) FROM pg_catalog.pg_attrdef d WHERE (d.adrelid, d.adnum) = (c.oid, a.attnum)),
               a.attidentity::text, a.attgenerated <> '',
               (SELECT l.collname::text FROM pg_catalog.pg_collation l WHERE l.oid = a.attcollation AND l.collname <> 'default'),
               (SELECT d.description FROM pg_catalog.pg_description d WHERE (d.objoid, d.classoid, d.objsubid) = (c.oid, c.tableoid, a.attnum))
        FROM pg_catalog.pg_class c
        JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid
        WHERE a.attnum > 0 AND NOT a.attisdropped AND {tables}
        ORDER BY a.attnum
        """;

    /// <summary>A row for each column of each unique index that covers every row and has no expression.</summary>
    public static string UniqueKeys(string tables) => $"""
        SELECT c.oid::text, k.place = 0, {ColumnName("c.oid", "i.indkey[k.place]")}, i.indisprimary
        FROM pg_catalog.pg_class c
        JOIN pg_catalog.pg_index i ON i.indrelid = c.oid
        CROSS JOIN pg_catalog.unnest(ARRAY(SELECT pg_catalog.generate_series(0, i.indnkeyatts - 1))) k(place)
        WHERE i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL AND {tables}
        ORDER BY i.indexrelid::regclass::text COLLATE "C", k.place
        """;

    /// <summary>A row for each pair of columns. A key to a partitioned table has a copy for each partition, which is left out.</summary>
    public static string ForeignKeys(string tables) => $"""
        SELECT c.oid::text, k.place = 1, {ColumnName("c.oid", "k.number")}, {ColumnName("p.oid", "f.confkey[k.place]")},
               (SELECT n.nspname::text FROM pg_catalog.pg_namespace n WHERE n.oid = p.relnamespace), p.relname::text
        FROM pg_catalog.pg_class c
        JOIN pg_catalog.pg_constraint f ON f.conrelid = c.oid
        JOIN pg_catalog.pg_class p ON p.oid = f.confrelid
        CROSS JOIN pg_catalog.unnest(f.conkey) WITH ORDINALITY k(number, place)
        WHERE f.contype = 'f' AND (f.conparentid = 0 OR NOT p.relispartition) AND {tables}
        ORDER BY f.conname, f.oid, k.place
        """;

    private static string ColumnName(string table, string number) =>
        $"(SELECT a.attname::text FROM pg_catalog.pg_attribute a WHERE (a.attrelid, a.attnum) = ({table}, {number}))";
}
