using System.Reflection;

namespace Rowan.Core.Mapping;

/// <summary>The SQL function that stands for a method of the user's.</summary>
internal sealed record UserFunction(string Name, string? Schema)
{
    /// <summary>The same for a method however it was reflected, and for every instantiation of a generic one.</summary>
    public static (Module, int) KeyOf(MethodInfo method) => (method.Module, method.MetadataToken);
}
