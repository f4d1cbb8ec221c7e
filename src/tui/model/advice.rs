//! Takes the advice to use a stronger method.

use super::Model;
use crate::document::Edit;
use crate::explain::Verdict;
use crate::syntax::Notation;
use crate::table::{Approach, Method};

impl Model {
    /// The weakest method that does not have the conflict on show, if a method is its cause.
    pub fn advised_method(&self) -> Option<Method> {
        match self.document.explanation(self.selection.conflict()?)?.verdict? {
            Verdict::Method(method) => Some(method),
            _ => None,
        }
    }

    pub fn take_advised_method(&mut self) {
        if let Some(method) = self.advised_method() {
            self.take_method(method);
        }
    }

    /// IELR goes into the file, where Bison will see it. The weaker methods are only lrdbg's to choose.
    pub fn take_method(&mut self, method: Method) {
        let grammar = self.grammar();
        let needs_declaration = method == Method::Ielr
            && grammar.syntax.notation == Notation::Yacc
            && Method::declared(grammar) != method;
        self.focus.leave_views();
        if needs_declaration {
            self.edit(Edit::Declare("%define lr.type ielr"));
        }
        if self.document.approach() != Approach::BottomUp(method) {
            self.set_approach(Approach::BottomUp(method));
        }
    }
}
