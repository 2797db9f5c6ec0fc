//! Between paths and URIs. The protocol library's own conversions lose the host of a UNC path.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use tower_lsp_server::ls_types::Uri;
use url::Url;

/// RFC 3986 forbids these in a path. Helix, like the `url` crate that it uses, leaves some of them unescaped.
const FORBIDDEN: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// `None` for `untitled:` and other schemes, and for another host's file on a system that has no UNC paths.
pub fn file_path(uri: &Uri) -> Option<PathBuf> {
    Url::parse(uri.as_str()).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

/// `None` for a relative path.
pub fn file_uri(path: impl AsRef<Path>) -> Option<Uri> {
    parse_uri(Url::from_file_path(path).ok()?.as_str())
}

/// Also takes a URI whose path has characters that should have been escaped.
pub fn parse_uri(text: &str) -> Option<Uri> {
    let mend = |_| {
        // A client that pastes a Windows path after `file://` leaves its backslashes, and may lack the third slash.
        let path = text.strip_prefix("file:").map(|rest| rest.trim_start_matches('/'));
        let on_drive =
            path.filter(|path| matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic()));
        let text = on_drive.map_or(text.to_owned(), |path| format!("file:///{}", path.replace('\\', "/")));
        utf8_percent_encode(&text, FORBIDDEN).to_string().parse()
    };
    text.parse().or_else(mend).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_comes_back_from_its_uri() {
        let path = std::env::temp_dir().join("[é] 100%25 #1 ^{x}.cfa");
        assert_eq!(file_path(&file_uri(&path).unwrap()), Some(path));
    }

    #[test]
    fn each_editors_spelling_of_a_drive_is_one_path() {
        let expected = PathBuf::from(if cfg!(windows) { r"C:\my files\a.cfa" } else { "/C:/my files/a.cfa" });
        let spellings = [
            "file:///C:/my%20files/a.cfa",
            "file:///C%3A/my%20files/a.cfa",
            "file:///C%3a/my files/a.cfa",
            "file:/C:/my files/a.cfa",
            "file://C:/my files/a.cfa",
            "FILE://localhost/C:/my files/a.cfa",
            r"file:///C:\my files\a.cfa",
            r"file://C:\my files\a.cfa",
        ];
        for spelling in spellings {
            assert_eq!(parse_uri(spelling).as_ref().and_then(file_path).as_ref(), Some(&expected), "{spelling}");
        }
    }

    #[test]
    fn a_host_is_never_dropped() {
        let uri = parse_uri("file://server/share/a.cfa").unwrap();
        let path = file_path(&uri);
        assert_eq!(path, cfg!(windows).then(|| PathBuf::from(r"\\server\share\a.cfa")));
        assert!(path.is_none_or(|path| file_uri(path) == Some(uri)));
    }
}
