using System;
using System.Collections.Generic;

namespace Urd
{
    /// <summary>What a name stands for. A later release may add kinds, so pass over those that you do not know.</summary>
    public enum DeclarationKind
    {
        /// <summary>An opening section, by its ID.</summary>
        Section,
        /// <summary>A cue that has no answer.</summary>
        Cue,
        /// <summary>A question. Its type is that of its answer.</summary>
        Question,
        /// <summary>A hosted variable, or <c>entity.property</c> of a hosted entity.</summary>
        HostedValue,
        /// <summary>An entity. Its type is the name of its type, if it has one.</summary>
        Entity,
        /// <summary>One of the values of a cue or a question.</summary>
        Parameter,
    }

    /// <summary>Something in a world that the game's code can name.</summary>
    public sealed class Declaration
    {
        private Declaration(NativeDeclaration native, IntPtr parameters)
        {
            Kind = native.Kind;
            Name = native.Name.Read();
            TypeName = native.TypeName.ReadOrNull();
            Parameters = ReadAll(parameters);
        }

        /// <summary>What it is.</summary>
        public DeclarationKind Kind { get; }

        /// <summary>Its name or its ID.</summary>
        public string Name { get; }

        /// <summary>Its type as a source spells it, such as <c>int(0, 23)</c>, or null.</summary>
        public string TypeName { get; }

        /// <summary>The values that a cue or a question comes with.</summary>
        public IReadOnlyList<Declaration> Parameters { get; }

        /// <summary>Copies the items of a native list, and frees the list.</summary>
        internal static Declaration[] TakeAll(IntPtr list)
        {
            try
            {
                return ReadAll(list);
            }
            finally
            {
                NativeMethods.UrdDeclarations_destroy(list);
            }
        }

        private static Declaration[] ReadAll(IntPtr list)
        {
            var all = new Declaration[NativeMethods.UrdDeclarations_count(list).ToCount()];
            for (var index = 0; index < all.Length; index++)
            {
                var parameters = NativeMethods.UrdDeclarations_parameters_at(list, (UIntPtr)index);
                all[index] = new Declaration(NativeMethods.UrdDeclarations_at(list, (UIntPtr)index), parameters);
            }
            return all;
        }
    }
}
