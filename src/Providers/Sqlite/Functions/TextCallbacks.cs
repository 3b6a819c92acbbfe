using System.Text;
using System.Text.RegularExpressions;
using Rowan.Core.Sql;
using SQLitePCL;
using static Rowan.Sqlite.Functions.Callbacks;

namespace Rowan.Sqlite.Functions;

/// <summary>The .NET members for strings and bytes. SQLite's own count code points, stop at a NUL and know the case of ASCII only.</summary>
internal static class TextCallbacks
{
    public static Callback? Find(MemberName name) => name switch
    {
        { Operation: Operation.Parse } when name.Target == typeof(bool) => Of((string text) => bool.Parse(text)),
        { Operation: Operation.Parse } when name.Target == typeof(Guid) => Of((string text) => Guid.Parse(text)),
        { Operation: Operation.Format } when name.On == typeof(Guid) => Format<Guid>(),
        { Operation: Operation.Format } when name.On == typeof(char) => Format<char>(),
        _ => name.On == typeof(string) ? Text(name.Operation) : name.On == typeof(byte[]) ? Bytes(name.Operation) : null,
    };

    private static Callback? Text(Operation operation) => operation switch
    {
        Operation.Length => Of((string s) => s.Length),
        Operation.ElementAt => Of((string s, int at) => (uint)at < s.Length ? Slice(s, at, 1) : null),
        Operation.ElementAtOrDefault => Of((string s, int at) => (uint)at < s.Length ? Slice(s, at, 1) : "\0"),
        Operation.EndsWith => Of((string s, string end) => s.EndsWith(end, StringComparison.Ordinal)),
        Operation.IndexOf => Overloads(
            2,
            Of((string s, string sought) => s.IndexOf(sought, StringComparison.Ordinal)),
            Of((string s, string sought, int start) => s.IndexOf(sought, Math.Min(start, s.Length), StringComparison.Ordinal))),
        Operation.LastIndexOf => Of((string s, string sought) => s.LastIndexOf(sought, StringComparison.Ordinal)),
        Operation.Substring => Overloads(2, Of((string s, int start) => Slice(s, start, int.MaxValue)), Of<string, int, int, string>(Slice)),
        Operation.ToUpper => Of((string s) => s.ToUpperInvariant()),
        Operation.ToLower => Of((string s) => s.ToLowerInvariant()),
        Operation.PadLeft => Of((string s, int width, char c) => s.PadLeft(width, c)),
        Operation.PadRight => Of((string s, int width, char c) => s.PadRight(width, c)),
        Operation.OrdinalKey => Of((string s) => Encoding.BigEndianUnicode.GetBytes(s)),
        Operation.Like => Of<string, string, string, bool>(LikePattern.Matches),
        Operation.IsMatch => Of((string s, string pattern, int options) => Regex.IsMatch(s, pattern, (RegexOptions)options | RegexOptions.CultureInvariant)),
        _ => null,
    };

    private static Callback? Bytes(Operation operation) => operation switch
    {
        Operation.Contains => Of((byte[] bytes, byte sought) => bytes.AsSpan().Contains(sought)),
        Operation.ElementAt => ReturnByte,
        Operation.ElementAtOrDefault => Of((byte[] bytes, int at) => bytes.ElementAtOrDefault(at)),
        _ => null,
    };

    private static void ReturnByte(sqlite3_context context, ReadOnlySpan<sqlite3_value> arguments)
    {
        var (bytes, at) = (Read<byte[]>(arguments[0]), Read<int>(arguments[1]));
        if ((uint)at < bytes.Length) Return(context, bytes[at]);
    }

    /// <summary>Half of a surrogate pair cannot be stored, so a cut through one takes it whole.</summary>
    private static string Slice(string text, int start, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        var (from, to) = (Math.Clamp(start, 0, text.Length), (int)Math.Clamp((long)start + length, 0, text.Length));
        bool Splits(int at) => at > 0 && char.IsSurrogatePair(text, at - 1);
        return from == to ? "" : text[(Splits(from) ? from - 1 : from)..(Splits(to) ? to + 1 : to)];
    }
}
