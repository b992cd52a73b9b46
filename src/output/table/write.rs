//! Parquet. A batch is encoded and compressed by the thread that computed it.

use std::io::Write;

use polars::prelude::{PolarsError, PolarsResult};
use polars_arrow::array::{Array, BooleanArray, PrimitiveArray, Utf8Array};
use polars_arrow::bitmap::Bitmap;
use polars_arrow::datatypes::{ArrowDataType, ArrowSchema, Field};
use polars_parquet::write::{
    CompressedPage, CompressionOptions, DynIter, DynStreamingIterator, Encoding, FileWriter,
    KeyValue, ParquetType, StatisticsOptions, Version, WriteOptions, ZstdLevel, array_to_columns,
    compress, fallible_streaming_iterator,
};

use super::batch::Column;
use super::{Batch, Head, Progress, Rows, Type, stream};
use crate::error::{Error, Result};

/// The key of the parameters in the file's own metadata.
pub(super) const METADATA_KEY: &str = "fdnash.parameters";

/// The footer is held in memory and grows with each row group, so groups should be few.
const BATCHES_PER_ROW_GROUP: usize = 8;

/// A batch's rows, and its pages by column.
type Encoded = (usize, Vec<Vec<CompressedPage>>);

impl From<PolarsError> for Error {
    fn from(cause: PolarsError) -> Self {
        Self::new(cause.to_string())
    }
}

/// `watch` sees each batch in order. Returns the number of rows.
pub fn write_parquet(
    rows: &dyn Rows,
    output: impl Write,
    progress: Progress,
    mut watch: Option<&mut dyn FnMut(&Batch)>,
) -> Result<usize> {
    let options = WriteOptions {
        statistics: StatisticsOptions::default(),
        version: Version::V1,
        compression: CompressionOptions::Zstd(Some(ZstdLevel::try_new(1)?)),
        data_page_size: None,
    };
    // Row groups get their statistics from the pages. This only leaves out the index of pages,
    // which would need statistics for every column.
    let without_index = WriteOptions {
        statistics: StatisticsOptions::empty(),
        ..options
    };
    let mut writer = FileWriter::try_new(output, schema(rows.head()), without_index)?;
    let types = writer.parquet_schema().fields().to_vec();
    let keeps_values = watch.is_some();
    let encode = |batch: Batch| {
        let count = batch.row_count();
        let values = keeps_values.then(|| batch.clone());
        let columns = batch.columns.into_iter().zip(&types).filter(|_| count > 0);
        let pages = columns.map(|(column, kind)| pages(column, kind, options));
        Ok((count, values, pages.collect::<PolarsResult<Vec<_>>>()?))
    };
    let mut written = 0;
    let mut group = Vec::new();
    stream(rows, progress, encode, |(count, values, columns)| {
        if let Some((watch, values)) = watch.as_mut().zip(values) {
            watch(&values);
        }
        group.extend((count > 0).then_some((count, columns)));
        if group.len() == BATCHES_PER_ROW_GROUP {
            write_row_group(&mut writer, &std::mem::take(&mut group))?;
        }
        written += count;
        Ok(())
    })?;
    write_row_group(&mut writer, &group)?;
    let parameters = serde_json::to_string(&rows.head().parameters).ok();
    writer.end(Some(vec![KeyValue {
        key: METADATA_KEY.to_owned(),
        value: parameters,
    }]))?;
    Ok(written)
}

fn write_row_group(writer: &mut FileWriter<impl Write>, batches: &[Encoded]) -> PolarsResult<()> {
    let Some((_, first)) = batches.first() else {
        return Ok(());
    };
    let columns = (0..first.len()).map(|column| {
        let pages = batches
            .iter()
            .flat_map(move |(_, columns)| &columns[column]);
        Ok(DynStreamingIterator::new(
            fallible_streaming_iterator::convert(pages.map(Ok::<_, PolarsError>)),
        ))
    });
    let rows: usize = batches.iter().map(|(count, _)| count).sum();
    writer.write(rows as u64, DynIter::new(columns))
}

fn schema(head: &Head) -> ArrowSchema {
    let field = |(index, (name, kind)): (usize, &(String, Type))| {
        let kind = match kind {
            Type::Double => ArrowDataType::Float64,
            Type::Text => ArrowDataType::LargeUtf8,
            Type::Integer => ArrowDataType::Int64,
            Type::Flag => ArrowDataType::Boolean,
        };
        Field::new(name.into(), kind, head.nullable.contains(&index))
    };
    head.columns.iter().enumerate().map(field).collect()
}

/// `None` if every cell has a value.
fn validity(has_value: impl Iterator<Item = bool> + Clone) -> Option<Bitmap> {
    has_value
        .clone()
        .any(|has| !has)
        .then(|| has_value.collect())
}

fn pages(
    column: Column,
    kind: &ParquetType,
    options: WriteOptions,
) -> PolarsResult<Vec<CompressedPage>> {
    // The order of decimals as text is of no use to a reader who wants to skip row groups.
    let options = if kind.name().ends_with("_digits") {
        WriteOptions {
            statistics: StatisticsOptions::empty(),
            ..options
        }
    } else {
        options
    };
    let (array, encoding): (Box<dyn Array>, _) = match column {
        Column::Double(values) => {
            let validity = validity(values.iter().map(|value| !value.is_nan()));
            (
                PrimitiveArray::from_vec(values)
                    .with_validity(validity)
                    .boxed(),
                Encoding::Plain,
            )
        }
        Column::Integer(values) => (PrimitiveArray::from_vec(values).boxed(), Encoding::Plain),
        Column::Flag(values) => (BooleanArray::from(values).boxed(), Encoding::Plain),
        Column::Text { bytes, offsets } => {
            let validity = validity(offsets.windows(2).map(|ends| ends[0] != ends[1]));
            let texts = Utf8Array::<i64>::try_new(
                ArrowDataType::LargeUtf8,
                offsets.try_into()?,
                bytes.into(),
                validity,
            )?;
            // Every reader knows the plain encoding. fastparquet lacks the delta ones.
            (texts.boxed(), Encoding::Plain)
        }
    };
    let pages = array_to_columns(array, kind.clone(), options, &[encoding])?
        .into_iter()
        .flatten();
    let compressed = |page: PolarsResult<_>| {
        let mut page = compress(page?, Vec::new(), options.compression)?;
        // The buffer has room for the uncompressed page, and waits for its whole row group.
        if let CompressedPage::Data(page) = &mut page {
            page.slice_mut().to_mut().shrink_to_fit();
        }
        Ok(page)
    };
    pages.map(compressed).collect()
}
