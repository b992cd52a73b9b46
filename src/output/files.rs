//! The files that a command writes: `-o`, `--plot` and `--nfg`. None is replaced until all are
//! whole.

use std::path::Path;

use crate::error::{Error, Result};
use crate::input::{Key, Need, Options};
use crate::observer::Observer;
use crate::output::figure::{Canvas, Caption, Format, PageSetup, Size, Sketch};
use crate::output::format::{FileFormat, no_table};
use crate::output::store::{self, Destination, Staged};
use crate::output::table::{Parameters, Rows, write_csv, write_parquet};

pub struct Files {
    table: Option<(Destination, FileFormat)>,
    plot: Option<(Destination, Format)>,
    game: Option<Destination>,
    has_titles: bool,
    canvas: Canvas,
    staged: Vec<Staged>,
}

impl Files {
    /// `what` starts the help of `-o`.
    pub fn table_key(what: &str) -> Key {
        let help = format!("{what}: CSV if it ends in .csv or is - for stdout, or Parquet");
        Key::path("output", "FILE", &help).short('o')
    }

    pub fn picture_keys() -> Vec<Key> {
        let titles = Key::switch(
            "no_titles",
            "Leave the picture's title, parameters and footnotes to a caption",
        );
        let plot = Key::path("plot", "FILE", "A picture to draw, as .svg or .pdf");
        let others = Size::keys().into_iter().chain([titles]);
        let others = others.map(|key| key.needing(Need::Beside("plot")));
        [plot].into_iter().chain(others).collect()
    }

    /// Looks at each path before any work is done.
    pub fn open(options: &Options) -> Result<Self> {
        let files = Self::open_with_latex(options)?;
        match &files.table {
            Some((table, FileFormat::Latex)) => Err(no_table(table)),
            _ => Ok(files),
        }
    }

    /// The same for a command that can also write its table for LaTeX.
    pub fn open_with_latex(options: &Options) -> Result<Self> {
        let [table, plot, game] = ["output", "plot", "nfg"]
            .map(|key| options.path(key).map(Destination::named).transpose());
        let (table, plot, game) = (table?, plot?, game?);
        let table_format = table.as_ref().map(FileFormat::of_table).transpose()?;
        let plot_format = plot.as_ref().map(FileFormat::of_picture).transpose()?;
        let (table, plot) = (table.zip(table_format), plot.zip(plot_format));
        if let Some((table, format)) = &table {
            format.spare_other_kinds(table)?;
        }
        if let Some((plot, format)) = &plot {
            FileFormat::Picture(*format).spare_other_kinds(plot)?;
        }
        if let Some(game) = &game {
            FileFormat::Game.spare_other_kinds(game)?;
        }
        let files = Self {
            table,
            plot,
            game,
            has_titles: !options.has("no_titles"),
            canvas: Canvas::new(&Size::read(|key| options.setting(key))?)?,
            staged: Vec::new(),
        };
        let all = Vec::from_iter(files.all());
        match all
            .iter()
            .enumerate()
            .find(|(index, file)| all[..*index].iter().any(|other| other.is_same_as(file)))
        {
            Some((_, twice)) => Err(Error::new(format!(
                "two outputs would both go to {}",
                twice.path.display()
            ))),
            None => Ok(files),
        }
    }

    fn all(&self) -> impl Iterator<Item = &Destination> {
        self.table
            .iter()
            .map(|(table, _)| table)
            .chain(self.plot.iter().map(|(plot, _)| plot))
            .chain(&self.game)
    }

    pub fn spare(&self, input: &Path) -> Result<()> {
        if self.all().any(|output| output.replaces(input)) {
            Err(Error::new(format!(
                "an output would replace {}, which is the input",
                input.display()
            )))
        } else {
            Ok(())
        }
    }

    /// Then the usual text would spoil the file.
    pub fn takes_stdout(&self) -> bool {
        self.all().any(Destination::is_stdout)
    }

    /// Returns the number of rows, unless no table was asked for or its reader went away.
    pub fn add_table(&mut self, rows: &dyn Rows, observer: &dyn Observer) -> Result<Option<usize>> {
        let Some((destination, format)) = &self.table else {
            return Ok(None);
        };
        let (mut count, progress) = (None, &|done, total| observer.progress(done, total));
        self.staged.extend(destination.stage(|file| {
            count = Some(if *format == FileFormat::Csv {
                write_csv(rows, file, progress)?
            } else {
                write_parquet(rows, file, progress, None)?
            });
            Ok(())
        })?);
        Ok(count)
    }

    pub fn wants_latex(&self) -> bool {
        matches!(self.table, Some((_, FileFormat::Latex)))
    }

    pub fn add_table_as_text(&mut self, text: String) -> Result<()> {
        if let Some((destination, _)) = &self.table {
            self.staged.extend(destination.stage_bytes(text)?);
        }
        Ok(())
    }

    pub fn caption(&self, title: &str, settings: Vec<String>, parameters: Parameters) -> Caption {
        Caption {
            title: title.to_owned(),
            settings,
            parameters,
            has_titles: self.has_titles,
        }
    }

    /// `draw` runs only if a picture was asked for.
    pub fn add_plot(
        &mut self,
        caption: Caption,
        observer: &dyn Observer,
        draw: impl Fn(PageSetup) -> Sketch,
    ) -> Result<()> {
        let Some((destination, format)) = &self.plot else {
            return Ok(());
        };
        let page = self.canvas.page(&caption, draw)?;
        for note in page.notes(&[*format])? {
            observer.warn(&note);
        }
        self.staged
            .extend(destination.stage_bytes(page.bytes(*format)?)?);
        Ok(())
    }

    pub fn add_game(&mut self, write: impl FnOnce() -> Result<String>) -> Result<()> {
        let Some(destination) = &self.game else {
            return Ok(());
        };
        self.staged.extend(destination.stage_bytes(write()?)?);
        Ok(())
    }

    pub fn commit(self) -> Result<()> {
        store::commit(self.staged)
    }
}
