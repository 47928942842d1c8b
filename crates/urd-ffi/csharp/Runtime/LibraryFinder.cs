// .NET looks for a native library beside the file of the assembly that calls it. Godot loads a game's
// assembly from a stream, so there is no such file, and the library has to be found for it.

#if NET5_0_OR_GREATER
using System;
using System.IO;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Urd
{
    internal static class LibraryFinder
    {
        // The event is raised only when .NET has failed. Unlike NativeLibrary.SetDllImportResolver, which
        // can be called once for an assembly, it leaves the game free to have a resolver of its own.
        internal static void Register(string library)
        {
            IntPtr Resolve(Assembly caller, string name) => name == library ? Find(library) : IntPtr.Zero;

            var context = AssemblyLoadContext.GetLoadContext(typeof(LibraryFinder).Assembly);
            context.ResolvingUnmanagedDll += Resolve;
            // Godot's editor unloads the game's code after each build, which a handler would prevent.
            context.Unloading += unloading => unloading.ResolvingUnmanagedDll -= Resolve;
        }

        private static IntPtr Find(string library)
        {
            var file = OperatingSystem.IsWindows() ? $"{library}.dll"
                : OperatingSystem.IsMacOS() ? $"lib{library}.dylib"
                : $"lib{library}.so";
            // Godot sets the base directory to the folder of the game's code.
            var path = Path.Combine(AppContext.BaseDirectory, file);
            return File.Exists(path) ? NativeLibrary.Load(path) : IntPtr.Zero;
        }
    }
}
#endif
