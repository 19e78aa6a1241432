namespace Htm16xx.Sim.Tests.Native;

/// <summary>The published C library, in the folder that HTM16XX_NATIVE names. A test that needs it is skipped without it.</summary>
internal static class Published
{
    public static string Folder
    {
        get
        {
            string named = Environment.GetEnvironmentVariable("HTM16XX_NATIVE");
            string folder = Path.Combine(Outside.Repository, named ?? "");
            Assert.SkipWhen(
                string.IsNullOrEmpty(named) || !File.Exists(Path.Combine(folder, "libhtm16xx.so")),
                "HTM16XX_NATIVE does not name the output of 'dotnet publish Simulator.Native -c Release'.");
            return folder;
        }
    }

    public static string Library => Path.Combine(Folder, "libhtm16xx.so");

    /// <summary>Builds a program, and runs it in the scratch folder.</summary>
    public static Outcome BuildAndRun(Scratch scratch, string source, string compiler = "gcc", string standard = "c99") =>
        RunIn(scratch, Build(scratch, source, compiler, standard));

    /// <summary>Compiles a source file against the library with warnings as errors, and returns the program's path.</summary>
    public static string Build(Scratch scratch, string source, string compiler = "gcc", string standard = "c99")
    {
        string program = scratch.PathOf("program");
        Outcome build = Outside.Run(
            compiler,
            [$"-std={standard}", "-pedantic", "-Wall", "-Wextra", "-Werror", "-pthread", $"-I{Folder}", "-o", program, source,
                $"-L{Folder}", "-lhtm16xx", "-Xlinker", "-rpath", "-Xlinker", Folder]);
        build.Exit.Should().Be(0, "it should compile, but: {0}", build.Error);
        return program;
    }

    /// <summary>Runs a command, which may start with settings of the environment.</summary>
    public static Outcome RunIn(Scratch scratch, params string[] command) =>
        Outside.Run("env", ["-C", scratch.Folder, $"HTM16XX_NATIVE={Folder}", .. command]);
}
