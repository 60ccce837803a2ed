//! Values on the exact map, which its rounded subdivision shows too.

use super::Arrangement;
use crate::geometry::GeometryError;
use crate::subdivision::{AttributeKey, Rule};
use crate::topology::{Attribute, Id, Variant};

/// # Attributes
///
/// They work as those of a [`Subdivision`](crate::subdivision::Subdivision) do. To read one, ask
/// [`Arrangement::subdivision`]. Values belong to the exact map, and follow their rules where rounding
/// splits or merges elements. A value for an element that only rounding has made holds until the next
/// edit.
impl<I: Variant> Arrangement<I> {
    /// Takes `values` in, to follow all later edits by `rule`.
    pub fn add_attribute<K: Id, T: Clone + Send + Sync + 'static>(
        &mut self,
        values: Attribute<K, T>,
        rule: Rule<T>,
    ) -> AttributeKey<K, T> {
        match self.rounding.made_mut() {
            Some(rounded) => self.plane.add_shared_attribute(rounded, values, rule),
            None => self.plane.add_attribute(values, rule),
        }
    }

    /// Gives a live element a value. This is an edit like any other.
    pub fn set_attribute<K: Id, T: Clone + Send + Sync + 'static>(
        &mut self,
        key: AttributeKey<K, T>,
        element: K,
        value: T,
    ) -> Result<(), GeometryError> {
        let Some(rounded) = self.rounding.made_mut() else {
            return self.plane.set_attribute(key, element, value);
        };
        let mut outcome = self.plane.set_attribute(key, element, value.clone());
        if rounded.attribute(key).is_ok() && rounded.map().contains(element) {
            rounded.write(key.0, element.raw(), value);
            outcome = Ok(());
        }
        rounded.catch_up(&self.plane);
        outcome
    }
}
