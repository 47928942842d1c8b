//! How much work one turn may do.

use urd_schema::Value;

/// What a turn keeps counts as work too, so that an endless one cannot use up the memory.
const BYTES_PER_STEP: usize = 16;

/// How many steps, choices and conditions one turn may still look at. There is one for the whole
/// turn, because limits on its parts would multiply.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(i64);

impl Default for Budget {
    fn default() -> Self {
        Self(5_000_000)
    }
}

impl Budget {
    /// Returns whether there was anything left.
    #[inline]
    pub(crate) fn spend(&mut self) -> bool {
        self.0 -= 1;
        self.0 > 0
    }

    /// Charges for a line that is as much work as several. The next [`Budget::spend`] tells if that was too much.
    #[inline]
    pub(crate) fn spend_more(&mut self, cost: usize) {
        self.0 -= i64::from(u32::try_from(cost).unwrap_or(u32::MAX));
    }

    pub(crate) fn spend_on_bytes(&mut self, bytes: usize) {
        self.spend_more(bytes / BYTES_PER_STEP);
    }

    pub(crate) fn spend_on_value(&mut self, value: &Value) {
        self.spend_on_bytes(size_of_value(value));
    }
}

fn size_of_value(value: &Value) -> usize {
    let held = match value {
        Value::Text(text) => text.len(),
        Value::List(items) => items.iter().map(size_of_value).sum(),
        _ => 0,
    };
    size_of::<Value>() + held
}
