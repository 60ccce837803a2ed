//! What becomes of a value when its element is split or merged.

/// How an attribute follows the edits of a [`Subdivision`](super::Subdivision).
///
/// | | Split | Merge | For |
/// |---|---|---|---|
/// | [`Rule::blank`] | the new part is blank | the survivor keeps its value | names |
/// | [`Rule::copy`] | both parts have the value | the survivor keeps its value | classes, colours |
/// | [`Rule::larger`] | both parts have the value | the value of the larger | classes, when slivers go |
/// | [`Rule::sum`] | in proportion | the sum | populations, costs |
/// | [`Rule::mean`] | both parts have the value | the weighted mean | densities, heights |
///
/// Windows are weighed by their areas and edges by their lengths; two vertices weigh the same. The
/// unbounded window outweighs any other. An element that is made from nothing is blank, and one
/// that only moves keeps its value, as the two triangles of a flip do. Half-edges are never split
/// or merged.
#[derive(Debug)]
pub struct Rule<T> {
    pub(super) split: Option<fn(&T, f64) -> [T; 2]>,
    pub(super) merge: Option<Blend<T>>,
    pub(super) between: Option<Blend<T>>,
    /// Whether it looks at the shares, which cost a walk round each window.
    pub(super) weighs: bool,
}

type Blend<T> = fn(&T, &T, f64) -> T;

impl<T> Clone for Rule<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Rule<T> {}

impl<T: Clone> Rule<T> {
    /// Values stay with their ids.
    pub fn blank() -> Self {
        Self { split: None, merge: None, between: None, weighs: false }
    }

    /// A part has the value of the whole.
    pub fn copy() -> Self {
        Self { split: Some(|value, _| [value.clone(), value.clone()]), ..Self::blank() }
    }

    /// As [`Rule::copy`], but the larger of two that merge gives its value.
    pub fn larger() -> Self {
        Self::copy().with_merge(|kept, gone, share| if share > 0.5 { gone } else { kept }.clone())
    }

    /// `split(whole, share)` gives the values of the old and the new part, of which the new has
    /// `share` of the weight.
    #[must_use]
    pub fn with_split(self, split: fn(&T, f64) -> [T; 2]) -> Self {
        Self { split: Some(split), weighs: true, ..self }
    }

    /// `merge(kept, gone, share)` gives the survivor's value, where the other had `share` of the weight.
    #[must_use]
    pub fn with_merge(self, merge: fn(&T, &T, f64) -> T) -> Self {
        Self { merge: Some(merge), weighs: true, ..self }
    }

    /// `between(start, end, share)` gives the value of a vertex that splits an edge, `share` of the
    /// way along it. Without this, such a vertex is blank.
    #[must_use]
    pub fn with_between(self, between: fn(&T, &T, f64) -> T) -> Self {
        Self { between: Some(between), ..self }
    }
}

impl Rule<f64> {
    /// The total stays the same through splits and merges.
    pub fn sum() -> Self {
        Self::blank()
            .with_split(|whole, share| [whole - whole * share, whole * share])
            .with_merge(|kept, gone, _| kept + gone)
    }

    /// The weighted mean stays the same, and a vertex that splits an edge is interpolated.
    pub fn mean() -> Self {
        let blend: Blend<f64> = |first, second, share| first + (second - first) * share;
        Self::copy().with_merge(blend).with_between(blend)
    }
}
