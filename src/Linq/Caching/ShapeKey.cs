using System.Runtime.InteropServices;

namespace Rowan.Linq.Caching;

/// <summary>All of a query but its captured values, as a flat list of tokens. Equal keys share their plans.</summary>
internal sealed class ShapeKey : IEquatable<ShapeKey>
{
    private readonly List<Token> _tokens;
    private int _hash;

    public ShapeKey() => _tokens = [];

    private ShapeKey(ShapeKey other) => (_tokens, _hash) = ([.. other._tokens], other._hash);

    public int Length => _tokens.Count;

    /// <summary>Adds a node's kind, with its member or type.</summary>
    public void Add(int code, object? identity = null)
    {
        _tokens.Add(new(code, identity));
        _hash = (_hash * 31 + code) * 31 + (identity?.GetHashCode() ?? 0);
    }

    /// <summary>Adds a constant that goes into the SQL, and so counts by its value.</summary>
    public void AddLiteral(object? value)
    {
        // 1.0m equals 1.00m and 0.0 equals -0.0, but a result can tell them apart.
        var form = value switch { decimal d => d.Scale, double d => double.IsNegative(d) ? 1 : 0, float f => float.IsNegative(f) ? 1 : 0, _ => 0 };
        _tokens.Add(new(~form, value));
        _hash = _hash * 31 + (value?.GetHashCode() ?? 0);
    }

    public void Clear()
    {
        _tokens.Clear();
        _hash = 0;
    }

    /// <summary>A key of its own for the cache to keep, since this one is scratch space.</summary>
    public ShapeKey Copy() => new(this);

    public bool Equals(ShapeKey? other)
    {
        if (other is null || other._hash != _hash || other._tokens.Count != _tokens.Count) return false;
        var mine = CollectionsMarshal.AsSpan(_tokens);
        var theirs = CollectionsMarshal.AsSpan(other._tokens);
        for (var i = 0; i < mine.Length; i++)
        {
            if (mine[i].Code != theirs[i].Code || !Equals(mine[i].Value, theirs[i].Value)) return false;
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as ShapeKey);

    public override int GetHashCode() => _hash;

    private readonly record struct Token(int Code, object? Value);
}
