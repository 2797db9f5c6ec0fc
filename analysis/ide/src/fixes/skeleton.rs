//! The text of a definition whose body is left to the user.

use cfa_syntax::{Symbol, sym};
use cfa_types::scope::Key;
use cfa_types::{Decl, Lifecycle, Signature, Ty, declaration_text};

use crate::errors::is_stream;
use crate::explain::Explainer;

/// Returns the lines of a definition. Its body stops the program, so that a forgotten one gives no wrong answer.
pub(super) fn definition(cx: &Explainer, decl: Decl, is_local: bool) -> String {
    let is_header = cx.view.file.path(cx.view.db).and_then(|path| path.extension()).is_some_and(|it| it != "cfa");
    let Some(signature) = decl.ty.as_function() else {
        return format!("{}{decl};\n", if is_header && !is_local { "static " } else { "" });
    };
    let names = parameter_names(cx, decl, signature);
    let body = match (&signature.parameters[..], &names[..]) {
        // The output operator that returns `void` ends a statement, and with it the line.
        (&[stream, _], [os, value]) if decl.name == sym!("?|?") && is_stream(stream) && signature.result.is_void() => {
            format!("({stream})({os} | {value}); ends( {os} );")
        }
        _ => "abort( \"not written yet\" );".to_owned(),
    };
    let head = declaration_text(decl.ty, decl.name.as_str(), &Vec::from_iter(names.into_iter().map(Some)));
    // Each includer of a header gets its own copy, or the link would fail.
    let storage = if is_header && !is_local { "static inline " } else { "" };
    format!("{storage}{head} {{\n{}{body}\n}}\n", indentation(cx))
}

/// One level of the file's indentation, going by its first indented line.
fn indentation<'a>(cx: &Explainer<'a>) -> &'a str {
    let lines = cx.view.file.text(cx.view.db).into_iter().flat_map(|text| text.lines());
    let mut indents = lines.filter_map(|line| line.get(..line.find(|it: char| !matches!(it, ' ' | '\t'))?));
    indents.find(|indent| !matches!(*indent, "" | " ")).unwrap_or("\t")
}

/// Names each parameter as the declaration does, or else by the first letter of its type.
fn parameter_names(cx: &Explainer, decl: Decl, signature: &Signature) -> Vec<Symbol> {
    let mut names: Vec<Symbol> = Vec::new();
    for (at, &ty) in signature.parameters.iter().enumerate() {
        let stem = match decl.parameter_name(at) {
            Some(name) => name.to_string(),
            None if at == 0 && Lifecycle::of(decl.name).is_some() => "this".to_owned(),
            None => initial(ty).to_string(),
        };
        let is_free = |name: &Symbol| !names.contains(name) && cx.expr.scope.newest(Key::Type(*name)).is_none();
        let numbered = (at.max(2)..).map(|number| Symbol::new(&format!("{stem}{number}")));
        names.extend([Symbol::new(&stem)].into_iter().chain(numbered).find(is_free));
    }
    names
}

fn initial(ty: Ty) -> char {
    let ty = ty.without_references();
    let text = ty.pointee().unwrap_or(ty).unqualified().to_string();
    text.chars().find(char::is_ascii_alphabetic).unwrap_or('x').to_ascii_lowercase()
}
