//! Mends parameters that clients do send, and that the protocol library's types would refuse.

use serde_json::Value;
use serde_path_to_error::Segment;
use tower_lsp_server::ls_types::InitializeParams;

use crate::uri::parse_uri;

/// Escapes what the client left unescaped in the URIs of a message.
pub fn escape_uris(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(escape_uris),
        Value::Object(fields) => {
            for (name, field) in fields {
                let text = field.as_str().filter(|_| name == "uri" || name.ends_with("Uri"));
                match text.and_then(parse_uri) {
                    Some(uri) => *field = uri.as_str().into(),
                    None => escape_uris(field),
                }
            }
        }
        _ => {}
    }
}

/// Drops each capability or trace level that the library cannot read. LSP lets later versions add values to its
/// enumerations, and says that an unknown one must not cause a failure.
pub fn drop_unknown_values(params: &mut Value) {
    while let Err(error) = serde_path_to_error::deserialize::<_, InitializeParams>(&*params) {
        let path: Vec<&Segment> = error.path().iter().collect();
        let may_drop = match path.as_slice() {
            [Segment::Map { key }] => key == "trace",
            [Segment::Map { key }, ..] => key == "capabilities",
            _ => false,
        };
        if !may_drop || remove(params, &path).is_none() {
            return;
        }
    }
}

fn remove(value: &mut Value, path: &[&Segment]) -> Option<Value> {
    match (value, path) {
        (Value::Object(fields), [Segment::Map { key }]) => fields.remove(key),
        (Value::Array(items), [Segment::Seq { index }]) => (*index < items.len()).then(|| items.remove(*index)),
        (value, [Segment::Map { key }, rest @ ..]) => remove(value.get_mut(key)?, rest),
        (value, [Segment::Seq { index }, rest @ ..]) => remove(value.get_mut(index)?, rest),
        _ => None,
    }
}
