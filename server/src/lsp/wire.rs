//! The protocol's framing. A malformed message costs that message alone.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::Value;

const LENGTH_HEADER: &str = "content-length:";
const MAX_HEADER: u64 = 64 << 10;
const MAX_BODY: u64 = 256 << 20;

/// The next message or why it cannot be read; `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut length = Err("a message has no Content-Length header");
    let mut started = false;
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // It need not start the line: after a wrong length, the rest of the last body stands before it.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse::<u64>().map_err(|_| "a Content-Length is not a number");
        }
        match line.trim().is_empty() {
            true if started => break,
            blank => started |= !blank,
        }
    }
    let length = match length {
        Ok(length) if length <= MAX_BODY => length,
        Ok(_) => return Some(Err(format!("a message is larger than {} MiB", MAX_BODY >> 20))),
        Err(reason) => return Some(Err(reason.to_owned())),
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&mend(&body))).map_err(|it| it.to_string()))
}

/// Replaces bytes that are not UTF-8, and halves of surrogate pairs, which editors do send. To drop such an edit would
/// leave our text different from the editor's for good.
fn mend(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), &*text);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (if escape.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}

/// A client that has stopped listening will close our input too, which ends the server.
pub fn write(message: &impl Serialize) {
    if let Ok(body) = serde_json::to_string(message) {
        let mut output = io::stdout().lock();
        _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| output.flush());
    }
}
