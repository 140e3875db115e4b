//go:build !unix && !windows

package file

import (
	"errors"
	"io/fs"
	"os"
)

func mapFile(*os.File, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func ownerOf(fs.FileInfo) (user, group int, known bool) { return 0, 0, false }
