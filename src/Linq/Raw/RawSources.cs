using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Raw;

/// <summary>Binds the user's SQL as a part of a larger query.</summary>
internal static class RawSources
{
    /// <summary>Stands for a table's select with the user's clauses after it.</summary>
    [QueryOperator]
    public static IQueryable<T> WithTail<T>(IQueryable<T> source, string tail) =>
        throw new InvalidOperationException("This method only marks a place in a query.");

    public static SelectBuilder Query(Scope outer, RawSqlExpression raw)
    {
        outer.Translation.Traits |= CommandTraits.OnPrimary;
        var row = RawRow.Of(outer.Translation, raw.Type.ElementType()!);
        SqlQuery query = new SqlRawQuery(Text(outer, raw, raw.Format.TrimEnd().TrimEnd(';')));
        if (row.Table is { } table) return SequenceBinder.Table(outer, table, alias => new SqlDerivedTable(query, alias));

        var alias = new TableAlias("raw");
        SqlColumn Column(RawColumn column, TableAlias source) => new(source, column.Name, column.Type, column.ClrType.CanBeNull());
        if (row.IsPositional)
        {
            // Its columns may have any names, or none.
            var (name, inner) = (outer.Translation.NewName("raw"), new TableAlias("raw"));
            var named = new SqlSelect([.. row.Columns.Select(c => new SqlProjection(Column(c, inner), c.Name))], new SqlTable(null, name, inner));
            query = new SqlWith(name, query, named) { Columns = [.. row.Columns.Select(c => c.Name)] };
        }

        var shape = row.Construct([.. row.Columns.Select(c => new ScalarShape(Understood(outer, Column(c, alias)), c.ClrType))]);
        return new(outer.Select) { From = new SqlDerivedTable(query, alias), Shape = shape };
    }

    /// <summary>No catalog says whether a column holds an enum's number or its label, so the SQL takes either and gives the number.</summary>
    private static SqlExpr Understood(Scope scope, SqlColumn column)
    {
        if (column.Type.Converter is not { IsEnumNumber: true, ModelType: var type } numbers) return column;

        var (sql, labels) = (new Calculator(scope.Values), EnumConverters.ToLabel(type, null));
        var text = SqlTemplate.Strict("CAST({0} AS text)", [column], scope.Dialect.TypeOf<string>());
        var parsed = sql.Apply(Operation.Parse, numbers.StoredType, text)!;
        var members = Enum.GetValues(type).Cast<object>().Distinct().Select(member => (Value: member, Label: (string)labels.ToStored(member)!)).ToList();
        SqlWhen When(SqlExpr spelled, string label, object member) =>
            new(scope.Predicates.Equal(spelled, sql.Literal(label)), new SqlLiteral(numbers.ToStored(member), parsed.Type));

        // The labels of a database's own enum type are often spelled as in_progress.
        var plain = SqlTemplate.Strict("lower(replace(replace(replace({0}, '_', ''), '-', ''), ' ', ''))", [text], text.Type);
        var alike = members.GroupBy(m => Names.Plain(m.Label), m => m.Value).Where(g => g.Count() == 1);
        Nodes<SqlWhen> cases = [.. members.Select(m => When(text, m.Label, m.Value)), .. alike.Select(g => When(plain, g.Key, g.Single()))];
        return (cases.Count == 0 ? parsed : new SqlCase(cases, parsed)) with { Type = parsed.Type with { Converter = numbers } };
    }

    public static Scope Tail(OperatorCall call)
    {
        var scope = call.Source();
        if (scope.Select is not { IsPlain: true, From: SqlTable table, Joins.Count: 0, Where.Count: 0, Order.Count: 0, Shape: EntityShape entity })
        {
            throw Refusal.Of(call.Node, "WithSql writes all that follows FROM", "Call it straight after Set<T>(), and put other operators after it.");
        }

        var named = new TableAlias(table.Name, fixedName: table.Name);
        var columns = entity.Table.Columns.Select(c => new SqlProjection(c.Of(named), c.Map.Name));
        var select = new SqlSelect([.. columns], table with { Alias = named }) { Tail = Text(scope, (RawSqlExpression)call[1]) };
        (scope.Select.From, scope.Select.Identity) = (new SqlDerivedTable(select, table.Alias), null);
        return scope;
    }

    /// <summary>
    /// The user's text names columns bare, so it needs a select with their table alone. It is bound as a test of the
    /// row's key against such a select, which <see cref="Rewriting.RawConditionInliner"/> takes away where it can.
    /// </summary>
    public static SqlExpr Condition(Scope scope, RawSqlExpression raw)
    {
        var text = Text(scope, raw);
        if (scope.Bind(raw.Row!).Required() is not EntityShape entity)
        {
            return scope.Select is { From: SqlDerivedTable { Query: SqlRawQuery or SqlWith }, Joins.Count: 0 }
                ? text
                : throw Refusal.Of(raw, "a condition in SQL needs a row of a table", "Put it before Select.");
        }

        if (!entity.Key.Any() || scope.Select is { From: SqlDerivedTable { Query: SqlRawQuery }, Joins.Count: 0 }) return text;
        var named = new TableAlias(entity.Entity.Table, fixedName: entity.Entity.Table);
        var keys = EntityShape.Of(entity.Table, named).Key.ToList();
        SqlExpr key = keys.Count == 1 ? entity.Key.First() : SqlTemplate.Call("", [.. entity.Key], text.Type, isNullable: true);
        return new SqlIn(
            key, new SqlSelect([.. keys.Select(k => new SqlProjection(k))], entity.Table.Source(named)) { Where = text }, text.Type, key.IsNullable);
    }

    public static SqlTemplate Text(Scope scope, RawSqlExpression raw, string? format = null)
    {
        scope.Translation.Traits |= CommandTraits.Raw;
        SqlExpr Parameter(Expression hole, int index)
        {
            var value = scope.Bind(hole);
            if (value is CapturedValue && scope.Values.IsNull(value)) return RawSql.Null(scope.Dialect);
            if (!SqlValues.IsLocal(value)) return scope.Sql(value);
            return scope.Values.ToSql(value) ?? (RawSql.ArrayFor(scope.Values.Storage, value.Type) is { } array
                ? scope.Sql(SqlValues.Compute(value, array, items => RawSql.ToArray(items!, array)))
                : throw RawSql.NoParameter(index, hole.Type));
        }
        return RawSql.Template(format ?? raw.Format, [.. raw.Holes.Select(Parameter)], scope.Predicates.Bool, scope.Dialect);
    }
}
