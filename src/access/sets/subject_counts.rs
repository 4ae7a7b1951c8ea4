//! A number for each subject of a population.

use fixedbitset::Block;

use super::subject_set::SubjectSet;

/// For each subject, how many of the sets that were added have them as a member.
///
/// The numbers are stored in binary, with one row of bits for each digit. Adding a set is then a
/// sum with carry on whole blocks of subjects, and never a loop over its members.
#[derive(Clone, Debug, Default)]
pub(crate) struct SubjectCounts {
    /// How many of the sets were everybody.
    of_everybody: usize,
    /// The least significant digit comes first.
    digits: Vec<Vec<Block>>,
}

impl SubjectCounts {
    /// Adds one to the number of each member of `set`.
    pub(crate) fn add(&mut self, set: &SubjectSet) {
        match set {
            SubjectSet::Nobody => {}
            SubjectSet::Everybody => self.of_everybody += 1,
            SubjectSet::Some(bits) => self.add_at(0, bits.as_slice().to_vec()),
        }
    }

    /// Adds each subject's number in `other` to their number here.
    pub(crate) fn add_counts(&mut self, other: &Self) {
        self.of_everybody += other.of_everybody;
        for (place, digit) in other.digits.iter().enumerate() {
            self.add_at(place, digit.clone());
        }
    }

    /// The number of the subject at this position in the population.
    pub(crate) fn of(&self, subject: usize) -> usize {
        let block = subject / Block::BITS as usize;
        let bit = subject % Block::BITS as usize;

        let mut count = self.of_everybody;
        for (place, digit) in self.digits.iter().enumerate() {
            count += ((digit[block] >> bit) & 1) << place;
        }
        count
    }

    fn add_at(&mut self, mut place: usize, mut carry: Vec<Block>) {
        loop {
            while self.digits.len() <= place {
                self.digits.push(vec![0; carry.len()]);
            }

            let mut carried = 0;
            for (digit, carry) in self.digits[place].iter_mut().zip(&mut carry) {
                let both = *digit & *carry;
                *digit ^= *carry;
                *carry = both;
                carried |= both;
            }
            if carried == 0 {
                return;
            }
            place += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: usize = 150;

    fn multiples_of(divisor: usize) -> SubjectSet {
        SubjectSet::of(SIZE, (0..SIZE).filter(|number| number % divisor == 0))
    }

    #[test]
    fn counts_the_sets_that_have_each_subject() {
        let mut of_small_divisors = SubjectCounts::default();
        let mut counts = SubjectCounts::default();
        for divisor in 1..10 {
            of_small_divisors.add(&multiples_of(divisor));
        }
        for divisor in 10..200 {
            counts.add(&multiples_of(divisor));
        }
        counts.add(&SubjectSet::Nobody);
        counts.add_counts(&of_small_divisors);

        for number in 0..SIZE {
            let divisors = (1..200).filter(|divisor| number % divisor == 0).count();
            assert_eq!(counts.of(number), divisors, "{number}");
        }
    }
}
