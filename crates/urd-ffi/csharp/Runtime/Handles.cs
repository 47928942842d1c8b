// Native objects. Each is freed when it is disposed, or else when it is collected.

using System;
using System.Runtime.InteropServices;

namespace Urd
{
    /// <summary>Its owner locks it while the pointer is in use, which also keeps it from being collected.</summary>
    internal abstract class Handle : SafeHandle
    {
        private readonly string owner;

        protected Handle(IntPtr pointer, string owner) : base(IntPtr.Zero, true)
        {
            this.owner = owner;
            SetHandle(pointer);
        }

        public override bool IsInvalid => handle == IntPtr.Zero;

        internal IntPtr Pointer => IsClosed ? throw new ObjectDisposedException(owner) : handle;
    }

    internal sealed class WorldHandle : Handle
    {
        internal WorldHandle(IntPtr pointer) : base(pointer, "Urd.World") { }

        protected override bool ReleaseHandle()
        {
            NativeMethods.UrdWorld_destroy(handle);
            return true;
        }
    }

    internal sealed class GameHandle : Handle
    {
        internal GameHandle(IntPtr pointer) : base(pointer, "Urd.Game") { }

        protected override bool ReleaseHandle()
        {
            NativeMethods.UrdGame_destroy(handle);
            return true;
        }
    }
}
