SELECT table_name, column_name, word, row_count
FROM latest.unknown_words
