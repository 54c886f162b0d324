// What the program is about to put on HDFS, so that a preview can check a job against files that are not there yet.
import type { ReviewScope } from "../core/lifecycle";
import type { SourceTree } from "../sources";

export interface DeclaredContent extends SourceTree {
  /** The absolute HDFS folder that the relative paths start at. */
  root: string;
  /** Nothing else will lie below the root, so a file that is not here is missing. */
  complete: boolean;
  /** The program declares the folder as a whole, though others may add to it. */
  isTree?: boolean;
  /** How messages name the file at a relative path. */
  label(path: string): string;
}

export function declaredContent(scope: ReviewScope): DeclaredContent[] {
  return scope.keep("hdfs.content", () => []);
}

export function declareContent(scope: ReviewScope, content: DeclaredContent): void {
  declaredContent(scope).push(content);
}
