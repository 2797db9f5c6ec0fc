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
    text.parse().or_else(|_| utf8_percent_encode(text, FORBIDDEN).to_string().parse()).ok()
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
    fn a_host_is_never_dropped() {
        let uri = parse_uri("file://server/share/a.cfa").unwrap();
        let path = file_path(&uri);
        assert_eq!(path, cfg!(windows).then(|| PathBuf::from(r"\\server\share\a.cfa")));
        assert!(path.is_none_or(|path| file_uri(path) == Some(uri)));
    }
}
