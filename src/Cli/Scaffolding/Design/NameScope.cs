namespace Rowan.Cli.Scaffolding.Design;

/// <summary>Hands out each name once, whatever its case, since file systems and constructor binding ignore case.</summary>
internal sealed class NameScope(IEnumerable<string> reserved)
{
    private readonly HashSet<string> _taken = new(reserved, StringComparer.OrdinalIgnoreCase);

    /// <summary>What every class and enum inherits.</summary>
    public static IEnumerable<string> ObjectMembers => ["Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    /// <summary>The first candidate that is free, or else the first with a number.</summary>
    public string Claim(params string?[] candidates)
    {
        var named = candidates.OfType<string>().ToList();
        return named.Concat(Enumerable.InfiniteSequence(2, 1).Select(number => $"{named[0]}{number}")).First(_taken.Add);
    }
}
