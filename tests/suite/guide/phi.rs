impl Phi for SubsetSum {
    fn phi(&self, prefix: &Vec<bool>) -> bool {
        let left: u32 = self.numbers[prefix.len()..].iter().sum();
        (self.sum(prefix)..=self.sum(prefix) + left).contains(&self.target)
    }
}
