using Rowan.Core.Execution;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Collections;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;

namespace Rowan.Linq.Planning;

/// <summary>All that a call needs once its query has been translated: the SQL, where each parameter comes from, and how to read a row.</summary>
internal sealed class Plan(SqlText text, Translation translation)
{
    private readonly Assumption[] _assumptions = [.. translation.Values.Assumptions];
    private readonly SqlParameter[] _parameters = [.. text.Parameters];
    private readonly CommandTraits _traits = translation.Traits.HasFlag(CommandTraits.Locks) ? translation.Traits & ~CommandTraits.OnReplica | CommandTraits.OnPrimary : translation.Traits;

    public string Sql { get; } = text.Sql;

    public bool Tracks { get; } = !translation.NoTracking;

    public bool HasLazyMembers { get; } = translation.ReadsLazyMembers;

    /// <summary>How to read its rows; null for a statement that gives none.</summary>
    public RowReader? Reader { get; init; }

    /// <summary>For a query of one value, how to take it from the rows.</summary>
    public Pick Pick { get; init; }

    /// <summary>The value that <c>FirstOrDefault</c> and its kin were given for when there is no row.</summary>
    public CapturedValue? Fallback { get; init; }

    public bool Serves(CapturedValues values)
    {
        foreach (var assumption in _assumptions)
        {
            if (!assumption.Holds(values)) return false;
        }

        return true;
    }

    public Command Command(CapturedValues values, CommandTraits more = CommandTraits.None)
    {
        Argument[] arguments = _parameters.Length == 0 ? [] : new Argument[_parameters.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            var parameter = _parameters[i];
            arguments[i] = new(parameter.Type.Store, parameter.Key switch
            {
                CapturedValue captured => parameter.Type.ToStored(values.Get(captured)),
                ComputedArgument computed => computed.Get(values),
                var key => ((FixedValue)key).Value,
            });
        }

        return new(Sql, arguments, _traits | more);
    }
}
