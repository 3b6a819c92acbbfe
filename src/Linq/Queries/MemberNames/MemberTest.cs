namespace Rowan;

/// <summary>The tests that <see cref="MemberNameExtensions"/> can put a member to.</summary>
public enum MemberTest
{
    /// <summary><c>==</c></summary>
    Equal,

    /// <summary><c>!=</c></summary>
    NotEqual,

    /// <summary><c>&lt;</c></summary>
    Less,

    /// <summary><c>&lt;=</c></summary>
    LessOrEqual,

    /// <summary><c>&gt;</c></summary>
    Greater,

    /// <summary><c>&gt;=</c></summary>
    GreaterOrEqual,

    /// <summary>A string that holds the value.</summary>
    Contains,

    /// <summary>A string that starts with the value.</summary>
    StartsWith,

    /// <summary>A string that ends with the value.</summary>
    EndsWith,
}
