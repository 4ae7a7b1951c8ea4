//! Finding the subjects that no set tells apart, by partition refinement.

use crate::access::SubjectSet;
use crate::support::Map;

/// The subjects that are alone in their class are dropped from the work once there has been one
/// split for every this many subjects that are still in it.
const SUBJECTS_PER_SPLIT: usize = 16;

/// Subjects in classes. All start in one class, and each set splits the classes that it cuts
/// through.
pub(super) struct SubjectPartition {
    subjects: SubjectSet,
    /// The class of each position in the population.
    class_of: Vec<usize>,
    classes: Vec<SubjectClass>,
    /// The subjects who may still share a class. The others cost no more work.
    undecided: SubjectSet,
    splits_since_pruning: usize,
}

/// Some subjects that have been alike so far.
#[derive(Clone, Copy, Default)]
struct SubjectClass {
    size: usize,
    /// During a split, how many of the members are on the side that moves. Otherwise this is zero.
    moving: usize,
    /// During a split, the class that those members end up in.
    destination: usize,
}

impl SubjectClass {
    fn of_size(size: usize) -> Self {
        Self {
            size,
            ..Self::default()
        }
    }
}

impl SubjectPartition {
    /// Puts `subjects` into one class. `size` is that of their population.
    pub(super) fn new(subjects: SubjectSet, size: usize) -> Self {
        Self {
            class_of: vec![0; size],
            classes: vec![SubjectClass::of_size(subjects.count(size))],
            undecided: subjects.clone(),
            subjects,
            splits_since_pruning: 0,
        }
    }

    fn population_size(&self) -> usize {
        self.class_of.len()
    }

    /// Splits each class that has members both inside and outside of `set`.
    pub(super) fn split_by(&mut self, set: SubjectSet) {
        let size = self.population_size();
        let moving = self.smaller_side(set);

        let mut touched = Vec::new();
        for subject in moving.members(size) {
            let class = self.class_of[subject];
            if self.classes[class].moving == 0 {
                touched.push(class);
            }
            self.classes[class].moving += 1;
        }

        let classes_before = self.classes.len();
        for class in touched {
            self.choose_destination(class);
        }
        let splits = self.classes.len() - classes_before;

        if splits > 0 {
            for subject in moving.members(size) {
                self.class_of[subject] = self.classes[self.class_of[subject]].destination;
            }
        }

        self.splits_since_pruning += splits;
        if self.splits_since_pruning * SUBJECTS_PER_SPLIT > self.undecided.count(size) {
            self.prune_undecided();
        }
    }

    /// The undecided subjects inside of `set` or those outside, whichever are fewer. Moving either
    /// side gives the same split.
    fn smaller_side(&self, set: SubjectSet) -> SubjectSet {
        let size = self.population_size();
        let inside = set.and(&self.undecided);
        if inside.count(size) * 2 > self.undecided.count(size) {
            self.undecided.clone().without(&inside)
        } else {
            inside
        }
    }

    /// Opens a new class for the moving members of a class, unless those are all of its members.
    fn choose_destination(&mut self, position: usize) {
        let new_position = self.classes.len();
        let class = &mut self.classes[position];
        let moving = class.moving;
        class.moving = 0;

        if moving == class.size {
            class.destination = position;
            return;
        }
        class.destination = new_position;
        class.size -= moving;
        self.classes.push(SubjectClass::of_size(moving));
    }

    fn prune_undecided(&mut self) {
        let size = self.population_size();
        let sharing = self
            .undecided
            .members(size)
            .filter(|&subject| self.classes[self.class_of[subject]].size > 1);
        self.undecided = SubjectSet::of(size, sharing);
        self.splits_since_pruning = 0;
    }

    /// The members of each class. The classes are in the order of their first members.
    pub(super) fn into_classes(self) -> Vec<Vec<usize>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        let mut positions = Map::default();
        for subject in self.subjects.members(self.population_size()) {
            let position = *positions
                .entry(self.class_of[subject])
                .or_insert(classes.len());
            if position == classes.len() {
                classes.push(Vec::new());
            }
            classes[position].push(subject);
        }
        classes
    }
}
