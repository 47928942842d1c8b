// The structs of the C headers. One that a list gives ends in the flag that says whether it is there.

using System;
using System.Runtime.InteropServices;

namespace Urd
{
    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeText
    {
        internal IntPtr Data;
        internal UIntPtr Length;

        internal string Read() => ReadOrNull() ?? "";

        internal string ReadOrNull() =>
            Length == UIntPtr.Zero ? null : Marshal.PtrToStringUTF8(Data, Length.ToCount());
    }

    /// <summary>A pointer, a truth value or nothing, or else an error.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeResult
    {
        internal IntPtr Content;
        internal byte IsOk;

        internal IntPtr Unwrap() => IsOk != 0 ? Content : throw UrdException.Take(Content);

        // It is in the first byte, and the engines run on little-endian machines alone.
        internal bool UnwrapBool() => (Unwrap().ToInt64() & 0xff) != 0;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativePlaceResult
    {
        /// <summary>The kind of place is in its first four bytes.</summary>
        internal IntPtr KindOrError;
        internal NativeText Id;
        internal byte IsOk;

        internal Place Unwrap() => IsOk != 0
            ? new Place((PlaceKind)(KindOrError.ToInt64() & 0xffffffff), Id.ReadOrNull())
            : throw UrdException.Take(KindOrError);
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeSeed
    {
        internal ulong Seed;
        internal byte IsThere;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeEvent
    {
        internal EventKind Kind;
        internal NativeText Subject, Name, Manner, Text, Line;
        internal IntPtr To, Values;
        internal byte IsThere;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeOption
    {
        internal NativeText Id, Label, Target, Line;
        /// <summary>A truth value in the first byte, and the padding of the struct that it ends.</summary>
        internal IntPtr IsBlocked;
        internal byte IsThere;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeLineCue
    {
        internal NativeText Name, Line;
        internal UIntPtr At;
        internal IntPtr Values;
        internal byte IsThere;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeDeclaration
    {
        internal DeclarationKind Kind;
        internal NativeText Name, TypeName;
        internal byte IsThere;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeMisfit
    {
        internal MisfitKind Kind;
        internal NativeText Name, Message;
        internal byte IsThere;
    }
}
