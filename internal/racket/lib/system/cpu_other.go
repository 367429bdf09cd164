//go:build !unix

package system

import "time"

func processorTime() (time.Duration, bool) { return 0, false }
