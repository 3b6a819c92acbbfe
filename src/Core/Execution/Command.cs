using Rowan.Core.Sql;

namespace Rowan.Core.Execution;

/// <summary>One statement, ready to send.</summary>
internal readonly record struct Command(string Sql, Argument[] Arguments, CommandTraits Traits = CommandTraits.None)
{
    /// <summary>Whether it writes, or is a whole raw statement and so might.</summary>
    public bool MayWrite => Has(CommandTraits.Writes) || Has(CommandTraits.Raw | CommandTraits.OnPrimary);

    /// <summary>Whether it is a query with no write in it. Unlike <see cref="MayWrite"/>, it trusts the functions that a raw query calls.</summary>
    public bool OnlyReads => !MayWrite || (!Has(CommandTraits.Writes) && SqlWords.IsQuery(Sql));

    public bool Has(CommandTraits traits) => (Traits & traits) == traits;
}

/// <summary>A parameter's value in its stored form: converters have been applied.</summary>
internal readonly record struct Argument(StoreType Type, object? Value);

/// <summary>What a session and a driver must know of a statement to route and run it.</summary>
[Flags]
internal enum CommandTraits
{
    None = 0,

    /// <summary>It changes rows.</summary>
    Writes = 1,

    /// <summary>It holds SQL that the user wrote, which may change the state of the connection.</summary>
    Raw = 2,

    /// <summary>The user's code runs between its rows, and may send other statements or leave early.</summary>
    Streams = 4,

    /// <summary>It must run on the primary.</summary>
    OnPrimary = 8,

    /// <summary>It asked for a replica, although it holds a whole raw statement.</summary>
    OnReplica = 16,

    /// <summary>It locks the rows that it reads, and so needs a transaction.</summary>
    Locks = 32,
}
