//! JavaScript's conversions between numbers and text.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::source::is_space;

/// `String(number)`.
pub fn number_to_text(number: f64) -> String {
    ryu_js::Buffer::new().format(number).to_owned()
}

/// `Number(text)`.
pub fn text_to_number(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let radix = match text.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        _ => return decimal(text),
    };
    let digits = &text[2..];
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return f64::NAN;
    }
    BigUint::parse_bytes(digits.as_bytes(), radix).and_then(|n| n.to_f64()).unwrap_or(f64::NAN)
}

fn decimal(text: &str) -> f64 {
    match text {
        "" => 0.0,
        "Infinity" | "+Infinity" => f64::INFINITY,
        "-Infinity" => f64::NEG_INFINITY,
        // Rust would also read `inf` and `nan`.
        _ if text.bytes().all(|byte| b"0123456789+-.eE".contains(&byte)) => {
            text.parse().unwrap_or(f64::NAN)
        }
        _ => f64::NAN,
    }
}
