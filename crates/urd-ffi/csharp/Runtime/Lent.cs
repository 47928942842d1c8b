// What the native library is lent for the length of a call.

using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Urd
{
    /// <summary>UTF-8 that the garbage collector does not move.</summary>
    internal struct PinnedText : IDisposable
    {
        private static readonly UTF8Encoding Strict = new UTF8Encoding(false, true);
        private GCHandle pin;
        internal NativeText View;

        internal PinnedText(byte[] bytes)
        {
            pin = GCHandle.Alloc(bytes, GCHandleType.Pinned);
            View = new NativeText { Data = pin.AddrOfPinnedObject(), Length = (UIntPtr)bytes.Length };
        }

        /// <param name="text">The text.</param>
        /// <param name="what">The name of its parameter, for an error.</param>
        internal static PinnedText Of(string text, string what)
        {
            try
            {
                return new PinnedText(Strict.GetBytes(text ?? throw new ArgumentNullException(what)));
            }
            catch (EncoderFallbackException)
            {
                throw new UrdException(ErrorKind.BadText, $"the {what} has half of a surrogate pair, which is no character");
            }
        }

        public void Dispose() => pin.Free();
    }

    internal struct OwnedValue : IDisposable
    {
        internal readonly IntPtr Pointer;

        internal OwnedValue(IntPtr pointer)
        {
            Pointer = pointer;
        }

        public void Dispose() => NativeMethods.UrdValue_destroy(Pointer);
    }

    /// <summary>Takes a text of any length.</summary>
    internal struct TextBuffer : IDisposable
    {
        internal IntPtr Pointer;

        internal static TextBuffer Create() => new TextBuffer { Pointer = NativeMethods.diplomat_buffer_write_create((UIntPtr)64) };

        internal string Read() => new NativeText
        {
            Data = NativeMethods.diplomat_buffer_write_get_bytes(Pointer),
            Length = NativeMethods.diplomat_buffer_write_len(Pointer),
        }.Read();

        public void Dispose() => NativeMethods.diplomat_buffer_write_destroy(Pointer);
    }
}
