using System;

namespace Urd
{
    /// <summary>Why a call was refused.</summary>
    public enum ErrorKind
    {
        /// <summary>A text is not valid Unicode.</summary>
        BadText,
        /// <summary>The JSON is no world in the full schema.</summary>
        BadWorld,
        /// <summary>The save is damaged, or of a later version.</summary>
        BadSave,
        /// <summary>No option has that ID now.</summary>
        NotOffered,
        /// <summary>The turn would never end, or would divide by zero.</summary>
        Endless,
        /// <summary>Any other cause. The methods that take an entity, and those that open a section or start a sequence, also give this for an unknown name and for a wrong value.</summary>
        Invalid,
        /// <summary>A fault in Urd. Do not use the game any more.</summary>
        Internal,
        /// <summary>The world has no section, variable, entity or property of that name.</summary>
        UnknownName,
        /// <summary>The value or the answer does not fit its type.</summary>
        WrongValue,
        /// <summary>The call does not suit the present step, as a pick does not while a question waits.</summary>
        WrongStep,
    }

    /// <summary>Says why a call was refused. A call that throws this has changed nothing.</summary>
    public sealed class UrdException : Exception
    {
        internal UrdException(ErrorKind kind, string message) : base(message)
        {
            Kind = kind;
        }

        /// <summary>The cause.</summary>
        public ErrorKind Kind { get; }

        /// <summary>Makes an exception from a native error, and frees that error.</summary>
        internal static UrdException Take(IntPtr error)
        {
            var exception = new UrdException(NativeMethods.UrdError_kind(error), NativeMethods.UrdError_message(error).Read());
            NativeMethods.UrdError_destroy(error);
            return exception;
        }
    }
}
