//! Values that edits carry along.

use super::Subdivision;
use super::journal::Call;
use crate::geometry::GeometryError;
use crate::subdivision::columns::{Key, Log};
use crate::subdivision::storage::{Event, Interest, Interests, Storage};
use crate::subdivision::{AttributeKey, Rule};
use crate::topology::{Attribute, Id, MapError, Variant, VertexId};

/// # Attributes
///
/// An [`Attribute`] that the subdivision keeps follows splits and merges by its [`Rule`], is
/// covered by the journal, and is renumbered by [`Subdivision::compact`].
impl<I: Variant> Subdivision<I> {
    /// Takes `values` in, to follow all later edits by `rule`. This is no edit, and is not undone;
    /// undoing or redoing an edit from before it leaves the values as they are.
    pub fn add_attribute<K: Id, T: Clone + Send + Sync + 'static>(
        &mut self,
        values: Attribute<K, T>,
        rule: Rule<T>,
    ) -> AttributeKey<K, T> {
        let removals = Interests::of(Interest::Removals, K::from_raw(0).into());
        AttributeKey(self.columns.add(
            values,
            rule,
            Interests::of_rule::<K, T>(&rule).and(removals),
        ))
    }

    /// The values of an attribute.
    pub fn attribute<K: Id, T: Clone + Send + Sync + 'static>(
        &self,
        key: AttributeKey<K, T>,
    ) -> Result<&Attribute<K, T>, GeometryError> {
        self.columns.get(key.0).ok_or(GeometryError::NoSuchAttribute)
    }

    /// Gives a live element a value. This is an edit like any other.
    pub fn set_attribute<K: Id, T: Clone + Send + Sync + 'static>(
        &mut self,
        key: AttributeKey<K, T>,
        element: K,
        value: T,
    ) -> Result<(), GeometryError> {
        self.open_edit();
        let outcome = match self.attribute(key) {
            Err(error) => Err(error),
            Ok(_) if !self.map.contains(element) => Err(MapError::Dead(element.into()).into()),
            Ok(_) => {
                self.write(key.0, element.raw(), value);
                Ok(())
            }
        };
        self.close_edit(Call::of_keeper("set_attribute"));
        outcome
    }
}

/// Columns for the algorithms' own tables.
impl<I: Variant> Subdivision<I> {
    /// A column that only its owner writes. Dead elements keep their values.
    pub(crate) fn add_column<S: Storage>(&mut self, storage: S) -> Key<S> {
        self.columns.add(storage, Rule::blank(), Interests::default())
    }

    /// The same, but both parts of a split element have its value.
    pub(crate) fn add_inherited_column<K: Id, T: Clone + Send + Sync + 'static>(
        &mut self,
        values: Attribute<K, T>,
    ) -> Key<Attribute<K, T>> {
        self.columns.add(values, Rule::copy(), Interests::of_rule::<K, T>(&Rule::copy()))
    }

    /// As [`Subdivision::add_attribute`], but dead elements keep their values.
    #[cfg(feature = "gui")]
    pub(crate) fn add_lasting_attribute<K: Id, T: Clone + Send + Sync + 'static>(
        &mut self,
        values: Attribute<K, T>,
        rule: Rule<T>,
    ) -> AttributeKey<K, T> {
        AttributeKey(self.columns.add(values, rule, Interests::of_rule::<K, T>(&rule)))
    }

    #[cfg(feature = "gui")]
    pub(crate) fn column_count(&self) -> usize {
        self.columns.count()
    }

    /// Whether any attribute of the vertices has a rule for a new one between others.
    pub(crate) fn interpolates(&self) -> bool {
        let any = VertexId::NEVER.into();
        self.columns.follows(Event::Between { ends: [any; 2], middle: any, share: 0.5 })
    }

    pub(crate) fn without_columns(self) -> Self {
        Self::from_parts(self.map, self.points, self.outer)
    }

    #[inline]
    pub(crate) fn column<S: Storage>(&self, key: Key<S>) -> &S {
        self.columns.get(key).expect("the key is of this subdivision")
    }

    /// For a bulk construction or a compaction, which nothing records.
    pub(crate) fn column_mut<S: Storage>(&mut self, key: Key<S>) -> &mut S {
        debug_assert!(!self.is_editing);
        self.columns.storage_mut(key)
    }

    #[inline]
    pub(crate) fn write<S: Storage>(&mut self, key: Key<S>, row: u32, value: S::Value) {
        let keeps_values = self.is_editing && self.journal.is_some();
        let written = self.is_editing.then_some(&mut self.events.written);
        self.columns.write(key, row, value, Log { written, keeps_values });
    }

    /// Writes a new last row, and returns its number.
    #[inline]
    pub(crate) fn push<T: Clone + Default + Send + Sync + 'static>(
        &mut self,
        key: Key<Vec<T>>,
        value: T,
    ) -> u32 {
        let row = self.column(key).len() as u32;
        self.write(key, row, value);
        self.new_rows += usize::from(self.is_editing);
        row
    }

    #[inline(always)]
    pub(super) fn apply_rules(&mut self, event: Event) {
        if self.columns.follows(event) {
            let keeps_values = self.journal.is_some();
            self.columns
                .follow(event, Log { written: Some(&mut self.events.written), keeps_values });
        }
    }
}
