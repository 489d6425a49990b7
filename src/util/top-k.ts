/** Returns the indices of the `count` largest positive scores that `isWanted` accepts, largest first. */
export function topIndices(
  scores: ArrayLike<number>,
  count: number,
  isWanted: (position: number) => boolean = () => true,
): number[] {
  const top: number[] = [];
  let threshold = 0;
  const trim = (): void => {
    top.sort((left, right) => scores[right]! - scores[left]!);
    if (top.length < count) return;
    top.length = count;
    threshold = scores[top[count - 1]!]!;
  };
  for (let position = 0; position < scores.length; position++) {
    if (scores[position]! > threshold && isWanted(position) && top.push(position) >= count * 2) trim();
  }
  trim();
  return top;
}
