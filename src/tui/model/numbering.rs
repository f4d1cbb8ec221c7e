//! Changes between the textbook's numbers and Bison's, and keeps the user's place.

use super::Model;
use crate::grammar::Numbering;

impl Model {
    pub fn change_numbering(&mut self) {
        let numbering = self.document.grammar().numbering.other();
        self.document.set_numbering(numbering);
        self.say(match numbering {
            Numbering::Bison => "States now have Bison's numbers, as in y.output and in yydebug traces.",
            Numbering::Textbook => "States now have the textbook's numbers.",
        });
        self.rebuild();
    }
}
