using System;
using System.Collections.Generic;
using System.Globalization;

namespace Urd
{
    /// <summary>What a value is.</summary>
    public enum ValueKind
    {
        /// <summary>An enum or a ref with no value, or no place.</summary>
        Unset,
        /// <summary>True or false.</summary>
        Bool,
        /// <summary>A whole number.</summary>
        Integer,
        /// <summary>The value of a <c>num</c> property.</summary>
        Number,
        /// <summary>A text, a value of an enum, or the name of the entity that a ref holds.</summary>
        Text,
        /// <summary>A list of values.</summary>
        List,
    }

    /// <summary>
    /// The value of a property or of a cue's parameter. A bool, a number or a string converts to one.
    /// Asked for another kind than its own, it throws <see cref="InvalidOperationException"/>.
    /// </summary>
    public struct Value
    {
        private readonly long integer;
        private readonly double number;
        private readonly object textOrItems;

        private Value(ValueKind kind, long integer, double number, object textOrItems)
        {
            Kind = kind;
            this.integer = integer;
            this.number = number;
            this.textOrItems = textOrItems;
        }

        /// <summary>No value.</summary>
        public static Value Unset => default(Value);

        /// <summary>What it is.</summary>
        public ValueKind Kind { get; }

        /// <summary>A truth value.</summary>
        public static implicit operator Value(bool value) => new Value(ValueKind.Bool, value ? 1 : 0, 0, null);

        /// <summary>A whole number.</summary>
        public static implicit operator Value(long value) => new Value(ValueKind.Integer, value, value, null);

        /// <summary>A number.</summary>
        public static implicit operator Value(double value) => new Value(ValueKind.Number, 0, value, null);

        /// <summary>A text. Null is no value.</summary>
        public static implicit operator Value(string value) =>
            value == null ? Unset : new Value(ValueKind.Text, 0, 0, value);

        /// <summary>A list with a copy of the items.</summary>
        public static Value List(params Value[] items) =>
            new Value(ValueKind.List, 0, 0, Array.AsReadOnly((Value[])(items ?? throw new ArgumentNullException(nameof(items))).Clone()));

        /// <summary>Gives the value, which must be true or false.</summary>
        public bool AsBool() => Expect(ValueKind.Bool).integer != 0;

        /// <summary>Gives the value, which must be a whole number.</summary>
        public long AsInteger() => Expect(ValueKind.Integer).integer;

        /// <summary>Gives the value, which may be any number, whole or not.</summary>
        public double AsNumber() => Kind == ValueKind.Integer ? number : Expect(ValueKind.Number).number;

        /// <summary>Gives the value, which must be a text. If there is no value, this is null.</summary>
        public string AsText() => Kind == ValueKind.Unset ? null : (string)Expect(ValueKind.Text).textOrItems;

        /// <summary>Gives the items of the value, which must be a list.</summary>
        public IReadOnlyList<Value> AsList() => (IReadOnlyList<Value>)Expect(ValueKind.List).textOrItems;

        /// <summary>Shows the value as a text, which is the same in every culture.</summary>
        public override string ToString()
        {
            switch (Kind)
            {
                case ValueKind.Bool:
                    return AsBool() ? "true" : "false";
                case ValueKind.Integer:
                    return integer.ToString(CultureInfo.InvariantCulture);
                case ValueKind.Number:
                    return number.ToString("R", CultureInfo.InvariantCulture);
                case ValueKind.Text:
                    return AsText();
                case ValueKind.List:
                    var items = new string[AsList().Count];
                    for (var index = 0; index < items.Length; index++)
                    {
                        items[index] = AsList()[index].ToString();
                    }
                    return string.Join(", ", items);
                default:
                    return "";
            }
        }

        internal static Value Read(IntPtr value)
        {
            switch (NativeMethods.UrdValue_kind(value))
            {
                case ValueKind.Bool:
                    return NativeMethods.UrdValue_as_bool(value) != 0;
                case ValueKind.Integer:
                    return NativeMethods.UrdValue_as_integer(value);
                case ValueKind.Number:
                    return NativeMethods.UrdValue_as_number(value);
                case ValueKind.Text:
                    return NativeMethods.UrdValue_as_text(value).Read();
                case ValueKind.List:
                    var items = new Value[NativeMethods.UrdValue_count(value).ToCount()];
                    for (var index = 0; index < items.Length; index++)
                    {
                        items[index] = Read(NativeMethods.UrdValue_at(value, (UIntPtr)index));
                    }
                    return List(items);
                default:
                    return Unset;
            }
        }

        internal OwnedValue ToNative()
        {
            switch (Kind)
            {
                case ValueKind.Bool:
                    return new OwnedValue(NativeMethods.UrdValue_of_bool((byte)integer));
                case ValueKind.Integer:
                    return new OwnedValue(NativeMethods.UrdValue_of_integer(integer));
                case ValueKind.Number:
                    return new OwnedValue(NativeMethods.UrdValue_of_number(number));
                case ValueKind.Text:
                    using (var text = PinnedText.Of(AsText(), "value"))
                    {
                        return new OwnedValue(NativeMethods.UrdValue_of_text(text.View).Unwrap());
                    }
                case ValueKind.List:
                    return ListToNative();
                default:
                    return new OwnedValue(NativeMethods.UrdValue_unset());
            }
        }

        private OwnedValue ListToNative()
        {
            var list = new OwnedValue(NativeMethods.UrdValue_empty_list());
            try
            {
                for (var index = 0; index < AsList().Count; index++)
                {
                    using (var item = AsList()[index].ToNative())
                    {
                        NativeMethods.UrdValue_push(list.Pointer, item.Pointer).Unwrap();
                    }
                }
                return list;
            }
            catch
            {
                list.Dispose();
                throw;
            }
        }

        private Value Expect(ValueKind kind) =>
            Kind == kind ? this : throw new InvalidOperationException($"the value is {Kind}, and not {kind}");
    }
}
