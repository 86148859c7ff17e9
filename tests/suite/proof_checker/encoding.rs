//! The binary form of a text proof.

use global_search::sat::ProofFormat;

/// `text` has one step on each line.
pub(crate) fn to_binary(text: &str, format: ProofFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    for line in text.lines().filter(|line| !line.starts_with('c')) {
        let deletes = line.contains('d');
        bytes.push(if deletes { b'd' } else { b'a' });
        let numbers = line.split(' ').filter_map(|word| word.parse::<i64>().ok());
        for number in numbers.skip(usize::from(deletes && format == ProofFormat::Lrat)) {
            let mut code = 2 * number.unsigned_abs() + u64::from(number < 0);
            while code >= 0x80 {
                bytes.push(code as u8 | 0x80);
                code >>= 7;
            }
            bytes.push(code as u8);
        }
    }
    bytes
}
