namespace Rowan.Core.Mapping;

/// <summary>What was said of one class and of its bases. Members go by name.</summary>
internal sealed class EntitySettings
{
    public string? Table { get; set; }

    public string? Schema { get; set; }

    /// <summary>Null leaves the key to convention; empty means that there is none.</summary>
    public string[]? Key { get; set; }

    public bool IsReadOnly { get; set; }

    public HashSet<string> Ignored { get; } = [];

    public Dictionary<string, PropertySettings> Properties { get; } = [];

    public List<RelationshipSettings> Relationships { get; } = [];

    public void Ignore(string member)
    {
        Ignored.Add(member);
        Properties.Remove(member);
        Relationships.RemoveAll(r => r.Navigation == member);
    }

    public PropertySettings Property(string member)
    {
        Ignored.Remove(member);
        if (!Properties.TryGetValue(member, out var property)) Properties[member] = property = new();
        return property;
    }

    public void Relate(RelationshipSettings relationship)
    {
        if (relationship.Navigation is { } member)
        {
            Ignored.Remove(member);
            Relationships.RemoveAll(r => r.Navigation == member);
        }

        Relationships.Add(relationship);
    }
}
