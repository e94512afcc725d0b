function numbers(...fields: [bytes: 2 | 4, value: number][]) {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}

/** An archive without compression, which is enough for `gh run view --log`. */
export function zip(files: [name: string, text: string][]) {
  const [entries, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [name, data] of files.map((file) => file.map((text) => Buffer.from(text)))) {
    const sizes = numbers([4, Bun.hash.crc32(data)], [4, data.length], [4, data.length], [2, name.length], [2, 0]);
    const header = Buffer.concat([numbers([2, 20], [2, 0x800], [2, 0], [4, 0]), sizes]);
    entries.push(numbers([4, 0x04034b50]), header, name, data);
    directory.push(numbers([4, 0x02014b50], [2, 20]), header, Buffer.alloc(10), numbers([4, offset]), name);
    offset += 4 + header.length + name.length + data.length;
  }
  const listing = Buffer.concat(directory);
  const end = numbers([4, 0x06054b50], [4, 0], [2, files.length], [2, files.length], [4, listing.length], [4, offset]);
  return Buffer.concat([...entries, listing, end, Buffer.alloc(2)]);
}
