using System.Buffers.Binary;
using System.Buffers.Text;

namespace Rowan.Core.Execution;

/// <summary>A place in the primary's log. A promotion starts a new timeline, on which old offsets are used again.</summary>
internal readonly record struct LogPosition(uint Timeline, ulong Offset)
{
    private const byte Version = 1;
    private const int Length = 1 + sizeof(uint) + sizeof(ulong) + sizeof(ushort);

    public bool HasReached(LogPosition other) => Timeline >= other.Timeline && Offset >= other.Offset;

    /// <summary>The first position that has reached both.</summary>
    public LogPosition Join(LogPosition? other) =>
        other is { } known ? new(Math.Max(Timeline, known.Timeline), Math.Max(Offset, known.Offset)) : this;

    public string ToToken()
    {
        Span<byte> bytes = stackalloc byte[Length];
        bytes[0] = Version;
        BinaryPrimitives.WriteUInt32BigEndian(bytes[1..], Timeline);
        BinaryPrimitives.WriteUInt64BigEndian(bytes[5..], Offset);
        BinaryPrimitives.WriteUInt16BigEndian(bytes[13..], Checksum(bytes[..13]));
        return Base64Url.EncodeToString(bytes);
    }

    /// <summary>Null for anything that <see cref="ToToken"/> did not write.</summary>
    public static LogPosition? FromToken(string token)
    {
        if (!Base64Url.IsValid(token, out var length) || length != Length) return null;

        var bytes = Base64Url.DecodeFromChars(token).AsSpan();
        var position = new LogPosition(BinaryPrimitives.ReadUInt32BigEndian(bytes[1..]), BinaryPrimitives.ReadUInt64BigEndian(bytes[5..]));
        return position.ToToken() == token ? position : null;
    }

    // Catches damage, not forgery: a forged token can only move its own sender's reads between servers.
    private static ushort Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = 0u;
        foreach (var next in bytes)
        {
            sum = System.Numerics.BitOperations.Crc32C(sum, next);
        }

        return (ushort)sum;
    }
}
