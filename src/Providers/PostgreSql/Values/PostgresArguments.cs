using Npgsql;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Values;

/// <summary>Binds a command's arguments to <c>$1</c>, <c>$2</c> and so on, reusing the parameters that are there.</summary>
internal static class PostgresArguments
{
    public static void Bind(NpgsqlParameterCollection parameters, Argument[] arguments)
    {
        while (parameters.Count > arguments.Length) parameters.RemoveAt(parameters.Count - 1);
        for (var i = 0; i < arguments.Length; i++)
        {
            var type = (IPostgresType)arguments[i].Type;
            var dbType = type.Wire.DbType;
            var parameter = i < parameters.Count ? parameters[i] : parameters.Add(new NpgsqlParameter { NpgsqlDbType = dbType });

            // Setting the type, even to the same, makes Npgsql look up its converter again.
            if (parameter.NpgsqlDbType != dbType) parameter.NpgsqlDbType = dbType;
            parameter.Value = (arguments[i].Value is { } value ? type.ToWire(value) : null) ?? DBNull.Value;
        }
    }
}
