// Engine GAME.dll ARGS...: runs a game's code as Godot does, from a stream, and then unloads it.

using System;
using System.IO;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

internal static class Engine
{
    private static int Main(string[] args)
    {
        var context = RunAndUnload(Path.GetFullPath(args[0]), args[1..]);
        for (var attempt = 0; attempt < 20 && context.IsAlive; attempt++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
        if (context.IsAlive)
        {
            Console.Error.WriteLine("The game's code cannot be unloaded.");
            return 1;
        }
        return 0;
    }

    // If this were inlined, its variables would keep the context alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference RunAndUnload(string path, string[] args)
    {
        AppDomain.CurrentDomain.SetData("APP_CONTEXT_BASE_DIRECTORY", Path.GetDirectoryName(path));
        var context = new AssemblyLoadContext("game", isCollectible: true);
        using var stream = File.OpenRead(path);
        var main = context.LoadFromStream(stream).GetType("Host").GetMethod("Main", BindingFlags.NonPublic | BindingFlags.Static);
        main.Invoke(null, new object[] { args });
        context.Unload();
        return new WeakReference(context, trackResurrection: true);
    }
}
