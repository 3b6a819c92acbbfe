using System.Runtime.Serialization;
using Rowan.Cli.Scaffolding.Design;

namespace Rowan.Cli.Scaffolding.Writing;

/// <summary>Writes an enum in the order of its labels, so that C# and the database sort it alike.</summary>
internal static class EnumWriter
{
    public static List<string> Write(EnumPlan plan, SourceWriter source)
    {
        var attribute = source.Spell(typeof(EnumMemberAttribute)).Replace("Attribute", "");
        return
        [
            .. CSharp.Summary($"The database's type {plan.DatabaseName}."),
            $"public enum {plan.Name}",
            .. CSharp.Block(plan.Members.Select(member => $"[{attribute}(Value = {CSharp.Literal(member.Label)})] {member.Name},")),
        ];
    }
}
