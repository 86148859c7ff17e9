impl Phi for SubsetSum {
    fn phi(&self, prefix: &Vec<bool>) -> bool {
        self.sum(prefix) < self.target
    }
}
