namespace Rowan.Testing;

/// <summary>Finds files from the tests' output folder, wherever the repository was cloned.</summary>
public static class Checkout
{
    public static string Root { get; } = Path.GetDirectoryName(FindAbove("Orm.sln"))!;

    /// <summary>The nearest file or folder with this relative path, in the output folder or any folder above it.</summary>
    public static string? FindAbove(string relativePath)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            var path = Path.Combine(folder.FullName, relativePath);
            if (Path.Exists(path))
            {
                return path;
            }
        }

        return null;
    }
}
