//! The journal and the attributes of a subdivision, for the types that keep one.

/// Writes the methods by which a keeper offers its subdivision's journal, without
/// handing out the operators that would break its own invariants.
///
/// The keeper provides `plane`, `plane_mut`, and two hooks for what it derives from the map:
/// `before_travel` and `after_travel`, each given the changes of a rollback or a replay.
macro_rules! journal {
    ($keeper:ident) => {
        /// # The journal
        ///
        /// It works as that of a [`Subdivision`](crate::subdivision::Subdivision) does. To read it,
        /// ask `subdivision()`.
        impl<I: $crate::topology::Variant> $keeper<I> {
            /// What the last edit, rollback or replay changed; nothing, if it was refused.
            pub fn changes(&self) -> $crate::subdivision::Changes {
                self.plane().changes()
            }

            /// Marks the present state, and starts the journal if it is off.
            pub fn checkpoint(&mut self) -> $crate::subdivision::Checkpoint {
                self.plane_mut().checkpoint()
            }

            /// The net effect of all edits since a checkpoint.
            pub fn changes_since(
                &self,
                checkpoint: $crate::subdivision::Checkpoint,
            ) -> Result<$crate::subdivision::Changes, $crate::topology::MapError> {
                self.plane().changes_since(checkpoint)
            }

            /// Takes back every edit since `to`, and returns them, oldest first.
            pub fn rollback(
                &mut self,
                to: $crate::subdivision::Checkpoint,
            ) -> Result<Vec<$crate::subdivision::Edit>, $crate::topology::MapError> {
                self.plane_mut().report_nothing();
                let changes = self.changes_since(to)?;
                self.before_travel(&changes);
                let undone = self.plane_mut().rollback(to)?;
                self.after_travel(&changes);
                Ok(undone)
            }

            /// Takes back the last edit in the journal, if there is one.
            pub fn undo(&mut self) -> Option<$crate::subdivision::Edit> {
                self.plane_mut().report_nothing();
                self.rollback(self.plane().before_last_edit()?).ok()?.pop()
            }

            /// Applies edits again that were taken back, or made on a clone from this state.
            pub fn replay(
                &mut self,
                edits: &[$crate::subdivision::Edit],
            ) -> Result<(), $crate::topology::MapError> {
                self.plane_mut().report_nothing();
                if edits.iter().any($crate::subdivision::Edit::is_free_form) {
                    return Err($crate::topology::MapError::ForeignOperation);
                }
                self.plane().check_replay(edits)?;
                let changes = $crate::subdivision::Edit::events_of(edits).net();
                self.before_travel(&changes);
                self.plane_mut().replay(edits)?;
                self.after_travel(&changes);
                Ok(())
            }

            /// Turns the journal off and frees it.
            pub fn stop_journal(&mut self) {
                self.plane_mut().stop_journal();
            }
        }
    };
}

/// The same for attributes.
macro_rules! attributes {
    ($keeper:ident) => {
        /// # Attributes
        ///
        /// They work as those of a [`Subdivision`](crate::subdivision::Subdivision) do. To read one,
        /// ask `subdivision()`.
        impl<I: $crate::topology::Variant> $keeper<I> {
            /// Takes `values` in, to follow all later edits by `rule`.
            pub fn add_attribute<K: $crate::topology::Id, T: Clone + Send + Sync + 'static>(
                &mut self,
                values: $crate::topology::Attribute<K, T>,
                rule: $crate::subdivision::Rule<T>,
            ) -> $crate::subdivision::AttributeKey<K, T> {
                self.plane_mut().add_attribute(values, rule)
            }

            /// Gives a live element a value. This is an edit like any other.
            pub fn set_attribute<K: $crate::topology::Id, T: Clone + Send + Sync + 'static>(
                &mut self,
                key: $crate::subdivision::AttributeKey<K, T>,
                element: K,
                value: T,
            ) -> Result<(), $crate::geometry::GeometryError> {
                self.plane_mut().set_attribute(key, element, value)
            }
        }
    };
}

pub(crate) use {attributes, journal};
