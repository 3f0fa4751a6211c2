//! Sorts, with classes and parameters by patterns.

use arbitrary::Result;

use super::Writer;

struct Constructor {
    sort: usize,
    arguments: Vec<usize>,
}

fn applied(name: String, arguments: &[String]) -> String {
    if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
}

impl Writer<'_, '_> {
    pub fn grammar(&mut self) -> Result<()> {
        let sorts = self.bytes.int_in_range(1..=3)?;
        let mut constructors = Vec::new();
        for sort in 0..sorts {
            let mut shapes = vec![Vec::new()];
            shapes.extend(self.several(0, 3, |writer| writer.several(0, 3, |it| it.bytes.choose_index(sorts)))?);
            let mut alternatives = Vec::new();
            for arguments in shapes {
                let names: Vec<_> = arguments.iter().map(|sort| format!("S{sort}")).collect();
                let size = self.pick(&["", "", "", "", " @2", " @0", " @3", " @7"])?;
                alternatives.push(applied(format!("c{}", constructors.len()), &names) + &size);
                constructors.push(Constructor { sort, arguments });
            }
            if sort + 1 < sorts && self.bytes.arbitrary()? {
                alternatives.push(format!("S{}", sort + 1));
            }
            self.lines.push(format!("sort S{sort} = {}\nvar x{sort}: S{sort}", alternatives.join(" | ")));
            self.sets.push(format!("S{sort}"));
        }
        let mut classes = Vec::new();
        for index in 0..self.bytes.int_in_range(0..=2_u8)? {
            let sort = self.bytes.choose_index(sorts)?;
            let condition = self.pick(&["avoiding", "containing"])?;
            let patterns = self.several(1, 2, |writer| writer.any_pattern(&constructors, &classes))?;
            let class = format!("class K{index} = S{sort} {condition} {}", patterns.join(", "));
            // The first definition is the one analysed.
            self.lines.insert(0, class);
            self.sets.push(format!("K{index}"));
            classes.push((format!("K{index}"), sort));
        }
        for index in 0..self.bytes.int_in_range(0..=2_u8)? {
            let measures = ["count #", "count # + count #", "count # outside #", "size outside #", "size"];
            let measure = self.fill(&measures, |writer| writer.any_pattern(&constructors, &classes))?;
            self.lines.push(format!("param p{index} = {measure}"));
            self.parameters.push(format!("p{index}"));
        }
        Ok(())
    }

    fn any_pattern(&mut self, constructors: &[Constructor], classes: &[(String, usize)]) -> Result<String> {
        let root = self.bytes.choose_index(constructors.len())?;
        self.pattern_at(root, 2, constructors, classes)
    }

    fn pattern_at(
        &mut self,
        root: usize,
        depth: usize,
        constructors: &[Constructor],
        classes: &[(String, usize)],
    ) -> Result<String> {
        let mut arguments = Vec::new();
        for &sort in &constructors[root].arguments {
            let mut leaves = vec!["_".to_owned(), "_".to_owned(), format!("x{sort}"), format!("S{sort}")];
            leaves.extend(classes.iter().filter(|class| class.1 == sort).map(|class| class.0.clone()));
            let inner: Vec<_> = (0..constructors.len()).filter(|&id| constructors[id].sort == sort).collect();
            arguments.push(if depth > 0 && self.bytes.arbitrary()? {
                let root = *self.bytes.choose(&inner)?;
                self.pattern_at(root, depth - 1, constructors, classes)?
            } else {
                self.bytes.choose(&leaves)?.clone()
            });
        }
        Ok(applied(format!("c{root}"), &arguments))
    }
}
